// The plain genetic algorithms, and the random search that any of them must beat.

#include <algorithm>

#include "ga/algorithm.hpp"
#include "ga/operators.hpp"

namespace firebreak::ga {
namespace {

/// Children replace their parents, but for the elites.
class Generational : public Algorithm {
 public:
  using Algorithm::Algorithm;

 private:
  void learn(Population children) final {
    // A batch that is narrower than the population replaces only its worst.
    const std::size_t vacant = capacity() - std::min(capacity(), children.size());
    population_.resize(std::min(population_.size(), std::max<std::size_t>(*settings_.elites, vacant)));
    sort_fittest_first(children);
    children.resize(std::min(children.size(), capacity() - population_.size()));
    population_.insert(population_.end(), children.begin(), children.end());
    sort_fittest_first(population_);
  }
};

class Genetic final : public Generational {
 public:
  using Generational::Generational;

 private:
  void propose(Batch& batch) const override {
    if (population_.empty()) return;
    batch.fill([&](Stream& stream) {
      const Bits& mother = tournament(population_, *settings_.tournament, stream).genome;
      const Bits& father = tournament(population_, *settings_.tournament, stream).genome;
      return child_of(mother, father, stream);
    });
  }
};

/// The recipe of Dolan and Rastelli (arXiv:2009.12964).
class PaperRecipe final : public Generational {
 public:
  using Generational::Generational;

 private:
  void propose(Batch& batch) const override {
    if (population_.empty()) return;
    const Wheel wheel = roulette(population_);
    batch.fill([&](Stream& stream) {
      const Bits& mother = population_[wheel.spin(stream)].genome;
      const Bits& father = population_[wheel.spin(stream)].genome;
      Bits child = stream.chance(*settings_.crossover_rate) ? one_point_crossover(mother, father, stream) : mother;
      return mutated(std::move(child), *settings_.mutation_rate, stream);
    });
  }
};

class RandomSearch final : public Generational {
 public:
  using Generational::Generational;

 private:
  /// A batch fills itself at random.
  void propose(Batch& /*batch*/) const override {}
};

}  // namespace

std::unique_ptr<Algorithm> make_genetic(const Settings& settings, const Space& space) {
  return std::make_unique<Genetic>(settings, space);
}

std::unique_ptr<Algorithm> make_paper(const Settings& settings, const Space& space) {
  return std::make_unique<PaperRecipe>(settings, space);
}

std::unique_ptr<Algorithm> make_random(const Settings& settings, const Space& space) {
  return std::make_unique<RandomSearch>(settings, space);
}

}  // namespace firebreak::ga
