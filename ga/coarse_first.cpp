#include "ga/coarse_first.hpp"

#include <algorithm>

namespace firebreak::ga {
namespace {

/// With fewer, the coarse search could run out of genomes.
constexpr std::size_t fewest_blocks = 24;
constexpr std::size_t evaluations_per_block = 10;
constexpr std::size_t fewest_generations = 8;

/// The same blocks, numbered from 0 without gaps.
std::vector<std::size_t> renumbered(std::vector<std::size_t> blocks) {
  std::vector<std::size_t> names = blocks;
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  for (std::size_t& block : blocks) block = std::ranges::lower_bound(names, block) - names.begin();
  return blocks;
}

Bits expanded(const Bits& coarse, std::span<const std::size_t> block_of) {
  Bits fine(block_of.size());
  for (std::size_t gene = 0; gene < fine.size(); ++gene) fine.set(gene, coarse[block_of[gene]]);
  return fine;
}

std::vector<Bits> all_expanded(std::vector<Bits> genomes, std::span<const std::size_t> block_of) {
  for (Bits& genome : genomes) genome = expanded(genome, block_of);
  return genomes;
}

class CoarseHistory final : public History {
 public:
  CoarseHistory(const History& fine, std::span<const std::size_t> block_of) : fine_(fine), block_of_(block_of) {}
  bool contains(const Bits& genome) const override { return fine_.contains(expanded(genome, block_of_)); }

 private:
  const History& fine_;
  std::span<const std::size_t> block_of_;
};

}  // namespace

bool CoarseFirst::suits(const Space& space) {
  // Repair would break blocks apart.
  if (space.blocks.empty() || space.repair || !space.starts.empty()) return false;
  const std::size_t blocks = 1 + std::ranges::max(renumbered(space.blocks));
  return blocks >= fewest_blocks && 2 * blocks <= space.genes;
}

CoarseFirst::CoarseFirst(std::unique_ptr<Search> fine, const Space& space)
    : block_of_(renumbered(space.blocks)),
      coarse_space_{.genes = 1 + std::ranges::max(block_of_), .objectives = space.objectives},
      fine_(std::move(fine)) {
  coarse_space_.importance.resize(coarse_space_.genes);
  for (std::size_t gene = 0; gene < space.genes; ++gene) {
    coarse_space_.importance[block_of_[gene]] += space.importance.empty() ? 1 : space.importance[gene];
  }
  coarse_ = make_search(settings(), coarse_space_);
  generations_left_ = std::max(evaluations_per_block * coarse_space_.genes / *settings().width, fewest_generations);
}

void CoarseFirst::restore(const Record& record) {
  coarse_ = restore_search(record.part("coarse"), coarse_space_);
  generations_left_ = record.get<std::int64_t>("coarse_generations_left");
}

std::vector<Bits> CoarseFirst::ask(const History& history) const {
  return coarse_ ? all_expanded(coarse_->ask(CoarseHistory(history, block_of_)), block_of_) : fine_->ask(history);
}

void CoarseFirst::tell(std::span<const Bits> genomes, const Matrix& scores) {
  if (!coarse_) return fine_->tell(genomes, scores);
  std::vector<Bits> contracted(genomes.size(), Bits(coarse_space_.genes));
  for (std::size_t g = 0; g < genomes.size(); ++g) {
    for (const std::size_t gene : genomes[g].ones()) contracted[g].set(block_of_[gene]);
  }
  coarse_->tell(contracted, scores);
  if (generations_left_ > 1) {
    --generations_left_;
    return;
  }
  fine_->tell(population(), population_scores());
  coarse_.reset();
}

std::vector<Bits> CoarseFirst::population() const {
  return coarse_ ? all_expanded(coarse_->population(), block_of_) : fine_->population();
}

Matrix CoarseFirst::population_scores() const { return (coarse_ ? coarse_ : fine_)->population_scores(); }

Record CoarseFirst::save() const {
  Record record = fine_->save();
  if (coarse_) {
    record.nest("coarse", coarse_->save());
    record.set("coarse_generations_left", generations_left_);
  }
  return record;
}

}  // namespace firebreak::ga
