#include <pagmo/algorithms/sga.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

#include "bench/search/evaluator.hpp"

namespace firebreak::bench {
namespace {

struct BitProblem {
  std::size_t genes = 1;
  std::function<double(const Bits&)> fitness_of;

  pagmo::vector_double fitness(const pagmo::vector_double& values) const {
    Bits genome(genes);
    for (std::size_t gene = 0; gene < genes; ++gene) genome.set(gene, values[gene] != 0);
    return {-fitness_of(genome)};
  }
  std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    return {pagmo::vector_double(genes, 0), pagmo::vector_double(genes, 1)};
  }
  pagmo::vector_double::size_type get_nix() const { return genes; }
};

}  // namespace

void run_pagmo_sga(Evaluator& evaluator, std::uint64_t seed) {
  // pagmo asks for one score at a time, which would leave all lanes but one empty. So each step is first rehearsed
  // with the same random numbers, to learn which genomes it will ask for.
  std::optional<std::vector<Bits>> rehearsal;
  const auto fitness_of = [&](const Bits& genome) {
    if (rehearsal) rehearsal->push_back(genome);
    return rehearsal ? 0 : evaluator.score({&genome, 1})(0, 0);
  };
  const auto rehearse = [&](const std::function<void()>& step) {
    rehearsal.emplace();
    step();
    evaluator.score(*rehearsal);
    rehearsal.reset();
  };
  const BitProblem problem{evaluator.genes(), fitness_of};
  const int size = *ga::make_search({.algorithm = "ga"}, {})->settings().population;
  const auto first_population = [&] { return pagmo::population(problem, size, seed); };
  rehearse(first_population);
  pagmo::population population = first_population();

  pagmo::sga algorithm;
  algorithm.set_seed(scramble(seed));
  constexpr int most_generations = 10'000;  // It may come to propose nothing new.
  for (int generation = 0; generation < most_generations && !evaluator.finished(); ++generation) {
    rehearse([&] { pagmo::sga(algorithm).evolve(population); });
    population = algorithm.evolve(population);
  }
}

}  // namespace firebreak::bench
