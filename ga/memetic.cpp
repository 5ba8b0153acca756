#include <algorithm>

#include "ga/algorithm.hpp"
#include "ga/climber.hpp"
#include "ga/operators.hpp"

namespace firebreak::ga {
namespace {

class Memetic final : public Algorithm {
 public:
  using Algorithm::Algorithm;

  Record save() const override {
    Record record = Algorithm::save();
    if (climber_) record.nest("climber", climber_->save());
    return record;
  }

  void restore(const Record& record) override {
    Algorithm::restore(record);
    if (record.has("climber/height")) climber_.emplace(record.part("climber"), space_.genes);
  }

 private:
  void propose(Batch& batch) const override {
    if (!climber_) return batch.fill([&](Stream& stream) { return stream.bits(space_.genes, stream.uniform()); });
    climber_->propose(batch, width() - width() / 8, space_, draws("climber"));
    batch.fill([&](Stream& stream) {
      const Bits& mother = tournament(population_, *settings_.tournament, stream).genome;
      const Bits& father = tournament(population_, *settings_.tournament, stream).genome;
      return child_of(mother, father, stream);
    });
  }

  void learn(Population scored) override {
    if (climber_) climber_->learn(index_results(scored), width() - width() / 8, space_, draws("climber"));
    population_.insert(population_.end(), scored.begin(), scored.end());
    sort_fittest_first(population_);
    population_.resize(std::min(population_.size(), capacity()));
    if (more_starts()) return;
    if (!climber_) climber_.emplace(population_[0]);
    if (population_[0].fitness() > climber_->height()) climber_->move_to(population_[0], space_);
  }

  std::optional<Climber> climber_;
};

}  // namespace

std::unique_ptr<Algorithm> make_memetic(const Settings& settings, const Space& space) {
  return std::make_unique<Memetic>(settings, space);
}

}  // namespace firebreak::ga
