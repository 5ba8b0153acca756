#include "ga/climber.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/error.hpp"
#include "core/statistics.hpp"
#include "ga/operators.hpp"

namespace firebreak::ga {
namespace {

/// `landing` with the best 1, 2, 3, 4, 6, 9, … and all of the `steps` made, each of which was a step from `origin`.
std::vector<Bits> ladder(const Bits& origin, std::span<const Bits* const> steps, Bits landing) {
  std::vector<Bits> rungs;
  std::size_t made = 0;
  std::size_t next_rung = 1;
  Bits touched(origin.size());
  for (const Bits* step : steps) {
    const std::vector<std::size_t> genes = differences(origin, *step);
    // Two swaps that give up the same gene do not add up.
    if (std::ranges::any_of(genes, [&](std::size_t gene) { return touched[gene]; })) continue;
    for (const std::size_t gene : genes) {
      touched.set(gene);
      landing.set(gene, (*step)[gene]);
    }
    if (++made < next_rung) continue;
    rungs.push_back(landing);
    next_rung = std::max(made + 1, made * 3 / 2);
  }
  if (made > 0 && rungs.back() != landing) rungs.push_back(landing);
  return rungs;
}

}  // namespace

Results index_results(const Population& scored) {
  Results results;
  for (const Individual& individual : scored) results.emplace(individual.genome, &individual);
  return results;
}

Climber::Climber(const Individual& start, std::vector<double> weights)
    : weights_(std::move(weights)),
      position_(start.genome),
      height_(height_of(start)),
      gains_(position_.size(), 0),
      drifts_(position_.size(), 1) {}

double Climber::height_of(const Individual& individual) const {
  double height = 0;
  for (std::size_t k = 0; k < std::min(weights_.size(), individual.score.size()); ++k) {
    if (weights_[k] != 0) height += weights_[k] * individual.score[k];
  }
  return std::isnan(height) ? -std::numeric_limits<double>::infinity() : height;
}

std::size_t Climber::untried() const { return leaps_.size() + drifts_.size() - std::ranges::count(drifts_, 0.0); }

void Climber::move_to(const Individual& start, const Space& space) {
  double distance = 0;
  for (const std::size_t gene : differences(position_, start.genome)) {
    distance += space.importance[gene];
    gains_[gene] = -gains_[gene];
  }
  for (double& drift : drifts_) drift = std::min(drift + distance, 1.0);
  position_ = start.genome;
  height_ = height_of(start);
  failures_ = 0;
  leaps_.clear();
}

/// By the gain to be expected, if a gene's old gain is uncertain in step with its importance and its drift.
std::vector<std::size_t> Climber::promising_genes(std::size_t count, const Space& space, Stream& stream) const {
  double gain_unit = std::numeric_limits<double>::min();
  for (const double gain : gains_) gain_unit += std::abs(gain);
  std::vector<double> promise(gains_.size(), -1);
  for (std::size_t gene = 0; gene < promise.size(); ++gene) {
    if (drifts_[gene] == 0) continue;
    const double gain = gains_[gene] / gain_unit;
    const double doubt = space.importance[gene] * std::sqrt(drifts_[gene]) * (1 + 0.1 * stream.uniform());
    promise[gene] = std::max(gain, 0.0) + doubt / (1 + (gain / doubt) * (gain / doubt));
  }
  std::vector<std::size_t> genes = descending_order(promise);
  genes.resize(std::min(count, untried() - leaps_.size()));
  return genes;
}

std::vector<Climber::Trial> Climber::trials(std::size_t count, const Space& space, Stream& stream) const {
  std::vector<Trial> trials;
  trials.reserve(count);
  for (const Bits& leap : std::span(leaps_).last(std::min(count, leaps_.size()))) {
    trials.push_back({repaired(space, leap, stream), std::nullopt});
  }
  for (const std::size_t gene : promising_genes(count - trials.size(), space, stream)) {
    trials.push_back({repaired(space, position_.flipped(gene), stream, gene), gene});
  }
  return trials;
}

void Climber::propose(Batch& batch, std::size_t count, const Space& space, Stream stream) const {
  for (const Trial& trial : trials(count, space, stream)) batch.offer(trial.genome);
}

void Climber::learn(const Results& results, std::size_t count, const Space& space, Stream stream) {
  if (count == 0) return;
  const Individual* best = nullptr;
  std::vector<const Bits*> rises;
  std::vector<double> heights;
  for (const auto& [genome, gene] : trials(count, space, stream)) {
    ++failures_;
    if (gene) drifts_[*gene] = 0;
    // What was scored before is not in the batch, so a climber never walks back to an old peak.
    const auto result = results.find(genome);
    if (result == results.end()) continue;
    const double height = height_of(*result->second);
    if (gene) gains_[*gene] = std::isfinite(height - height_) ? height - height_ : 0;
    if (height <= height_) continue;
    if (best == nullptr || height > height_of(*best)) best = result->second;
    if (!gene) continue;
    rises.push_back(&result->first);
    heights.push_back(height);
  }
  leaps_.clear();
  if (best == nullptr) return;
  std::vector<const Bits*> steps;
  for (const std::size_t k : descending_order(heights)) {
    if (*rises[k] != best->genome) steps.push_back(rises[k]);
  }
  std::vector<Bits> leaps = ladder(position_, steps, best->genome);
  move_to(*best, space);
  leaps_ = std::move(leaps);
}

Record Climber::save() const {
  Record record;
  record.set("weights", weights_);
  record.set("position", std::vector{position_});
  record.set("height", height_);
  record.set("failures", static_cast<std::int64_t>(failures_));
  record.set("gains", gains_);
  record.set("drifts", drifts_);
  record.set("leaps", leaps_);
  return record;
}

Climber::Climber(const Record& record, std::size_t genes)
    : weights_(record.get<std::vector<double>>("weights")),
      height_(record.get<double>("height")),
      failures_(record.get<std::int64_t>("failures")),
      gains_(record.get<std::vector<double>>("gains")),
      drifts_(record.get<std::vector<double>>("drifts")),
      leaps_(restore_genomes(record, "leaps", genes)) {
  const std::vector<Bits>& positions = restore_genomes(record, "position", genes);
  if (positions.size() != 1 || gains_.size() != genes || drifts_.size() != genes) {
    throw InputError("a saved climber does not fit a problem of {} genes", genes);
  }
  position_ = positions[0];
}

}  // namespace firebreak::ga
