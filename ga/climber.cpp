#include "ga/climber.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/statistics.hpp"
#include "ga/operators.hpp"

namespace firebreak::ga {
namespace {

constexpr double bottom = -std::numeric_limits<double>::infinity();

/// How far a gene's gain is taken to change, for each unit of its importance and of the centre's drift.
constexpr double volatility = 0.4;

/// `landing` with the first 1, 3, 9, … and all of the `steps` made, each of which was a step from `origin`.
std::vector<Bits> ladder(const Bits& origin, std::span<const Bits> steps, Bits landing) {
  std::vector<Bits> rungs;
  std::size_t made = 0;
  std::size_t next_rung = 1;
  Bits touched(origin.size());
  for (const Bits& step : steps) {
    const std::vector<std::size_t> genes = differences(origin, step);
    // Two swaps that give up the same gene do not add up.
    const bool clashes = std::ranges::any_of(genes, [&](std::size_t gene) { return touched[gene]; });
    if (clashes) continue;
    const bool is_made = std::ranges::all_of(genes, [&](std::size_t gene) { return landing[gene] == step[gene]; });
    for (const std::size_t gene : genes) {
      touched.set(gene);
      landing.set(gene, step[gene]);
    }
    if (is_made || ++made < next_rung) continue;
    rungs.push_back(landing);
    next_rung *= 3;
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

double weighted_score(const Individual& individual, std::span<const double> weights) {
  double sum = 0;
  for (std::size_t k = 0; k < std::min(weights.size(), individual.score.size()); ++k) {
    if (weights[k] != 0) sum += weights[k] * individual.score[k];
  }
  return std::isnan(sum) ? bottom : sum;
}

Climber::Climber(const Individual& start, std::vector<double> weights)
    : weights_(std::move(weights)),
      best_(start),
      height_(weighted_score(start, weights_)),
      centre_(start.genome),
      gains_(centre_.size(), 0),
      drifts_(centre_.size(), 1) {}

std::size_t Climber::untried() const {
  std::size_t count = leaps_.size();
  for (std::size_t gene = 0; gene < centre_.size(); ++gene) count += may_probe(gene) ? 1 : 0;
  return count;
}

std::vector<double> Climber::promise(const Space& space, double drift) const {
  // Gains are measured in importance, at the rate of exchange seen so far.
  double total_gain = 0;
  double total_importance = 0;
  for (std::size_t gene = 0; gene < gains_.size(); ++gene) {
    total_gain += std::abs(gains_[gene]);
    total_importance += gains_[gene] == 0 ? 0 : space.importance[gene];
  }
  std::vector<double> promise = space.importance;
  for (std::size_t gene = 0; gene < gains_.size(); ++gene) {
    if (gains_[gene] == 0 && drifts_[gene] == 1) continue;
    const double gain = gains_[gene] == 0 ? 0 : gains_[gene] / total_gain * total_importance;
    const double doubt = volatility * space.importance[gene] * (drifts_[gene] + drift);
    // The doubt counts in full where the gain is near zero, and fades, with a long tail, where its sign is clear.
    promise[gene] = std::max(gain, 0.0) + (doubt > 0 ? doubt / (1 + (gain / doubt) * (gain / doubt)) : 0);
  }
  return promise;
}

void Climber::centre_on(Bits centre, const Space& space) {
  for (const std::size_t gene : differences(centre_, centre)) gains_[gene] = -gains_[gene];
  const double distance = weighted_distance(centre_, centre, space.importance);
  for (double& drift : drifts_) drift = std::min(drift + distance, 1.0);
  centre_ = std::move(centre);
}

void Climber::move_to(const Individual& start, const Space& space) {
  centre_on(start.genome, space);
  best_ = start;
  height_ = weighted_score(start, weights_);
  last_rise_ = -bottom;
  leaps_.clear();
}

Climber Climber::sent_to(Bits start, std::size_t held, const Space& space) const {
  Climber scout = *this;
  scout.move_to({start, std::vector(best_.score.size(), bottom)}, space);
  scout.leaps_ = {std::move(start)};
  scout.held_ = held;
  return scout;
}

std::size_t Climber::plan(std::size_t count, const Space& space, Stream& stream) {
  probes_.clear();
  probed_genes_.clear();
  resting_ = count == 0;
  if (resting_) return 0;
  if (leaps_.size() > count) leaps_.erase(leaps_.begin(), leaps_.end() - static_cast<std::ptrdiff_t>(count));
  std::vector<double> priorities = promise(space);
  for (double& priority : priorities) priority *= 1 + stream.uniform();
  for (const std::size_t gene : descending_order(priorities)) {
    if (leaps_.size() + probes_.size() == count) break;
    if (!may_probe(gene)) continue;
    probes_.push_back(repaired(space, centre_.flipped(gene), stream, gene));
    probed_genes_.push_back(static_cast<std::int64_t>(gene));
  }
  return leaps_.size() + probes_.size();
}

void Climber::propose(Batch& batch) const {
  if (resting_) return;
  for (const Bits& leap : leaps_) batch.offer(leap);
  // A leap onto known ground is not scored again, and without its score the probes around it would say nothing.
  if (!leaps_.empty() && !batch.holds(centre_)) return;
  for (const Bits& probe : probes_) batch.offer(probe);
}

std::optional<double> Climber::visit(const Bits& genome, const Results& results) {
  const auto result = results.find(genome);
  if (result == results.end()) return std::nullopt;
  const double height = weighted_score(*result->second, weights_);
  if (height > height_) {
    best_ = *result->second;
    height_ = height;
  }
  return height;
}

std::vector<Bits> Climber::read_probes(double level, const Results& results, const Space& space) {
  std::vector<double> heights(probes_.size(), bottom);
  for (std::size_t p = 0; p < probes_.size(); ++p) {
    const std::size_t gene = probed_genes_[p];
    // What was scored before is not in the batch and counts as a loss, so a climber never walks back to an old peak.
    const std::optional<double> height = visit(probes_[p], results);
    heights[p] = height.value_or(bottom);
    gains_[gene] = std::isfinite(heights[p] - level) ? heights[p] - level : -std::abs(gains_[gene]);
    // Where repair made a swap of the flip, another try would make another swap.
    const bool swapped = height && probes_[p].distance(centre_) > 1;
    drifts_[gene] = swapped ? space.importance[gene] : 0;
  }
  std::vector<Bits> steps;
  for (const std::size_t p : descending_order(heights)) {
    if (heights[p] > level) steps.push_back(probes_[p]);
  }
  return steps;
}

void Climber::learn(const Results& results, const Space& space, Stream& stream) {
  if (resting_) return;
  const double old_height = height_;
  std::optional<double> level = height_;
  for (const Bits& leap : leaps_) level = visit(leap, results);
  const std::vector<Bits> steps = level ? read_probes(*level, results, space) : std::vector<Bits>{};

  last_rise_ = height_ > old_height ? height_ - old_height : 0;
  leaps_ = last_rise_ > 0 ? ladder(centre_, steps, best_.genome) : std::vector<Bits>{};
  for (Bits& leap : leaps_) leap = repaired(space, std::move(leap), stream);
  centre_on(leaps_.empty() ? best_.genome : leaps_.back(), space);
}

Record Climber::save() const {
  Record record;
  record.set("weights", weights_);
  record.nest("best", save_population({best_}));
  record.set("last_rise", last_rise_);
  record.set("held", held_ ? static_cast<std::int64_t>(*held_) : -1);
  record.set("leaps", leaps_);
  record.set("gains", gains_);
  record.set("drifts", drifts_);
  record.set("resting", std::int64_t{resting_ ? 1 : 0});
  record.set("probes", probes_);
  record.set("probed_genes", probed_genes_);
  return record;
}

Climber::Climber(const Record& record, std::size_t genes)
    : weights_(record.get<std::vector<double>>("weights")),
      last_rise_(record.get<double>("last_rise")),
      leaps_(restore_genomes(record, "leaps", genes)),
      gains_(record.get<std::vector<double>>("gains")),
      drifts_(record.get<std::vector<double>>("drifts")),
      resting_(record.get<std::int64_t>("resting") != 0),
      probes_(restore_genomes(record, "probes", genes)),
      probed_genes_(record.get<std::vector<std::int64_t>>("probed_genes")) {
  const Population best = restore_population(record.part("best"), genes);
  const auto is_gene = [&](std::int64_t gene) { return gene >= 0 && std::cmp_less(gene, genes); };
  if (best.size() != 1 || gains_.size() != genes || drifts_.size() != genes || probes_.size() != probed_genes_.size() ||
      !std::ranges::all_of(probed_genes_, is_gene)) {
    throw InputError("a saved climber does not fit a problem of {} genes", genes);
  }
  best_ = best[0];
  height_ = weighted_score(best_, weights_);
  centre_ = leaps_.empty() ? best_.genome : leaps_.back();
  if (const std::int64_t held = record.get<std::int64_t>("held"); is_gene(held)) held_ = held;
}

Record save_climbers(const std::vector<Climber>& climbers) {
  Record record;
  for (std::size_t c = 0; c < climbers.size(); ++c) record.nest(std::to_string(c), climbers[c].save());
  return record;
}

std::vector<Climber> restore_climbers(const Record& record, std::size_t genes) {
  std::vector<Climber> climbers;
  while (record.has(std::to_string(climbers.size()) + "/weights")) {
    climbers.emplace_back(record.part(std::to_string(climbers.size())), genes);
  }
  return climbers;
}

}  // namespace firebreak::ga
