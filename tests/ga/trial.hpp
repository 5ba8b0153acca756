#pragma once

#include <algorithm>
#include <limits>
#include <unordered_set>

#include "ga/search.hpp"

namespace firebreak::testing {

using Scorer = std::function<std::vector<double>(const Bits&)>;

/// The smallest run loop.
struct Trial : ga::History {
  Trial(const ga::Settings& settings, const ga::Space& space, Scorer score_of)
      : search(ga::make_search(settings, space)), scorer(std::move(score_of)) {}

  bool contains(const Bits& genome) const override { return seen.contains(genome); }

  /// One generation. Returns its batch.
  std::vector<Bits> step() {
    std::vector<Bits> batch = search->ask(*this);
    Matrix scores;
    for (std::size_t g = 0; g < batch.size(); ++g) {
      const std::vector<double> score = scorer(batch[g]);
      if (g == 0) scores = Matrix(batch.size(), score.size());
      std::ranges::copy(score, scores.row(g).begin());
      best = std::max(best, score[0]);
      seen.insert(batch[g]);
    }
    evaluations += batch.size();
    search->tell(batch, scores);
    return batch;
  }

  /// Steps until the space runs out, or the `budget` or the `goal` is reached. Returns the best fitness.
  double run(std::size_t budget, double goal = std::numeric_limits<double>::quiet_NaN()) {
    while (evaluations < budget && !(best >= goal) && !step().empty()) {
    }
    return best;
  }

  std::unique_ptr<ga::Search> search;
  Scorer scorer;
  std::unordered_set<Bits, BitsHash> seen;
  std::size_t evaluations = 0;
  double best = -std::numeric_limits<double>::infinity();
};

/// A landscape with many peaks: each gene's worth depends on it and on the next two. A score is the fitness and then
/// two objectives, its sum and the number of clear genes.
inline Scorer rugged(std::uint64_t seed) {
  return [seed](const Bits& genome) {
    const std::size_t genes = genome.size();
    double sum = 0;
    for (std::size_t g = 0; g < genes; ++g) {
      const std::size_t pattern = 4 * genome[g] + 2 * genome[(g + 1) % genes] + genome[(g + 2) % genes];
      sum += static_cast<double>(scramble(scramble(seed) + 8 * g + pattern) % 1000);
    }
    return std::vector{sum, sum, static_cast<double>(genes - genome.count())};
  };
}

/// Allows at most `most` set genes.
inline void cap(ga::Space& space, std::size_t most) {
  space.repair = [most](Bits& genome, std::optional<std::size_t> keep, Stream& stream) {
    std::vector<std::size_t> others = genome.ones();
    if (others.size() <= most) return;
    std::size_t excess = others.size() - most;
    if (keep) std::erase(others, *keep);
    stream.shuffle(others);
    while (excess > 0) genome.flip(others[--excess]);
  };
}

inline std::vector<Bits> every_genome(std::size_t genes) {
  std::vector<Bits> genomes(std::size_t{1} << genes);
  for (std::uint64_t word = 0; word < genomes.size(); ++word)
    genomes[word] = Bits(genes, {&word, Bits::words_for(genes)});
  return genomes;
}

}  // namespace firebreak::testing
