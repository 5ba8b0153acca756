#include "core/error.hpp"
#include "ga/algorithm.hpp"
#include "ga/front.hpp"

namespace firebreak::ga {
namespace {

class Pareto final : public Algorithm {
 public:
  using Algorithm::Algorithm;

 private:
  void propose(Batch& batch) const override {
    batch.fill([&](Stream& stream) {
      if (population_.empty()) return stream.bits(space_.genes, stream.uniform());
      const Bits& mother = population_[stream.below(population_.size())].genome;
      const Bits& father = population_[stream.below(population_.size())].genome;
      return child_of(mother, father, stream);
    });
  }

  void learn(Population scored) override {
    population_.insert(population_.end(), scored.begin(), scored.end());
    population_ = front_of(std::move(population_), space_.objectives, capacity());
  }
};

}  // namespace

std::unique_ptr<Algorithm> make_pareto(const Settings& settings, const Space& space) {
  if (space.objectives.empty())
    throw InputError("this problem has one aim, so no Pareto front; choose another algorithm");
  return std::make_unique<Pareto>(settings, space);
}

}  // namespace firebreak::ga
