#pragma once

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <unordered_set>

#include "core/problem.hpp"
#include "ga/search.hpp"

namespace firebreak::bench {

/// Scores of one problem. Trials share them to save time, but each counts as if it were alone.
using Memo = std::unordered_map<Bits, std::vector<double>, BitsHash>;

/// Scores genomes for one trial. A genome costs one evaluation the first time, and nothing after that.
class Evaluator final : public ga::History {
 public:
  Evaluator(const Problem& problem, Memo& memo, std::size_t budget, double goal)
      : problem_(problem), memo_(memo), budget_(budget), goal_(goal) {}

  std::size_t genes() const { return problem_.genes(); }
  bool contains(const Bits& genome) const override { return seen_.contains(genome); }
  bool finished() const { return seen_.size() >= budget_ || best_ >= goal_; }
  /// Each new best fitness within the budget, with the number of its evaluation.
  const std::vector<std::pair<std::size_t, double>>& rises() const { return rises_; }

  Matrix score(std::span<const Bits> genomes) {
    std::vector<Bits> unknown;
    std::ranges::copy_if(genomes, std::back_inserter(unknown), [&](const Bits& bits) { return !memo_.contains(bits); });
    const Matrix fresh = score_all(problem_, unknown);
    for (std::size_t g = 0; g < unknown.size(); ++g) memo_[unknown[g]].assign(fresh.row(g).begin(), fresh.row(g).end());

    Matrix scores(genomes.size(), fresh.columns());
    for (std::size_t g = 0; g < genomes.size(); ++g) {
      std::ranges::copy(memo_[genomes[g]], scores.row(g).begin());
      seen_.insert(genomes[g]);
      if (seen_.size() <= budget_ && scores(g, 0) > best_) rises_.emplace_back(seen_.size(), best_ = scores(g, 0));
    }
    return scores;
  }

 private:
  const Problem& problem_;
  Memo& memo_;
  std::size_t budget_;
  double goal_;
  double best_ = -std::numeric_limits<double>::infinity();
  std::unordered_set<Bits, BitsHash> seen_;
  std::vector<std::pair<std::size_t, double>> rises_;
};

/// pagmo's simple genetic algorithm with its own defaults, on a population as large as that of `ga`.
void run_pagmo_sga(Evaluator& evaluator, std::uint64_t seed);

}  // namespace firebreak::bench
