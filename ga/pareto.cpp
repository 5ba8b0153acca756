// A search for the whole trade-off. The population is the front. Climbers push it outwards, and children of
// neighbours on it fill the gaps between their paths.

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "ga/algorithm.hpp"
#include "ga/climber.hpp"
#include "ga/front.hpp"

namespace firebreak::ga {
namespace {

/// A mate is the nearest of this many random members of the front.
constexpr int suitors = 8;

class Pareto final : public Algorithm {
 public:
  using Algorithm::Algorithm;

  Record save() const override {
    Record record = Algorithm::save();
    record.nest("climbers", save_climbers(climbers_));
    return record;
  }

  void restore(const Record& record) override {
    Algorithm::restore(record);
    climbers_ = restore_climbers(record.part("climbers"), space_.genes);
  }

 private:
  void propose(Batch& batch) const override {
    if (population_.empty()) return fill_with_all_densities(batch);
    for (const Climber& climber : climbers_) climber.propose(batch);
    const Matrix points = scaled_objectives(population_, space_.objectives);
    batch.fill([&](Stream& stream) {
      const std::size_t mother = stream.below(population_.size());
      return child_of(population_[mother].genome, population_[mate_of(mother, points, stream)].genome, stream);
    });
  }

  void learn(Population scored) override {
    Stream stream = draws("climbing");
    const Results results = index_results(scored);
    for (Climber& climber : climbers_) climber.learn(results, space_, stream);
    population_.insert(population_.end(), scored.begin(), scored.end());
    population_ = front_of(std::move(population_), space_.objectives, capacity());
    if (!more_starts()) share_next_batch(stream);
  }

  /// Climbers have up to half of it. The first climbs on fitness; each other one in a direction of its own, to a peak.
  void share_next_batch(Stream& stream) {
    if (climbers_.empty()) climbers_.emplace_back(population_[0]);
    if (population_[0].fitness() > climbers_[0].height()) climbers_[0].move_to(population_[0], space_);
    const auto is_done = [](const Climber& climber) { return climber.untried() == 0; };
    climbers_.erase(std::remove_if(climbers_.begin() + 1, climbers_.end(), is_done), climbers_.end());

    std::size_t room = width() / 2;
    const std::size_t count = std::clamp<std::size_t>(room / std::max<std::size_t>(space_.genes, 1), 2, 32);
    while (climbers_.size() < count) climbers_.push_back(new_climber(stream));
    for (std::size_t c = 0; c < climbers_.size(); ++c) {
      room -= climbers_[c].plan(room / (climbers_.size() - c), space_, stream);
    }
  }

  /// Its direction is uniform among all mixtures of the objectives, and it starts from the member that leads in it.
  Climber new_climber(Stream& stream) const {
    std::vector<double> weights(population_[0].score.size());
    for (const std::size_t column : space_.objectives) {
      const auto [low, high] = finite_range(population_, column);
      weights[column] = stream.exponential() / (high > low ? high - low : 1);
    }
    const auto height = [&](const Individual& member) { return weighted_score(member, weights); };
    return Climber(*std::ranges::max_element(population_, {}, height), weights);
  }

  static std::size_t mate_of(std::size_t mother, const Matrix& points, Stream& stream) {
    std::size_t mate = mother;
    double nearest = std::numeric_limits<double>::infinity();
    for (int k = 0; k < suitors; ++k) {
      const std::size_t suitor = stream.below(points.rows());
      double distance = 0;
      for (std::size_t c = 0; c < points.columns(); ++c) distance += std::abs(points(mother, c) - points(suitor, c));
      if (suitor == mother || distance >= nearest) continue;
      mate = suitor;
      nearest = distance;
    }
    return mate;
  }

  std::vector<Climber> climbers_;
};

}  // namespace

std::unique_ptr<Algorithm> make_pareto(const Settings& settings, const Space& space) {
  if (space.objectives.empty()) {
    throw InputError("this problem has one aim and so no Pareto front; choose another algorithm");
  }
  return std::make_unique<Pareto>(settings, space);
}

}  // namespace firebreak::ga
