#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/flights/closures.hpp"
#include "engine/flights/scenario.hpp"
#include "engine/network/ranking.hpp"

namespace firebreak::flights {

/// The fixed rules of Dolan and Rastelli's study, which close airports one by one, whatever their country.
/// An airport is closed when any part of the rule says so; the default closes nothing.
struct ClosingRule {
  bool close_all = false;           ///< On the scenario's close_day.
  std::optional<double> top_share;  ///< This share of the airports closes on close_day, the highest by `ranking`.
  network::Ranking ranking = network::Ranking::pagerank;
  std::optional<double> threshold;  ///< See Closures::threshold. It does not wait for close_day.

  bool given() const { return close_all || top_share || threshold; }
  /// Throws InputError unless every value makes sense.
  void check() const;
  /// What closes, such as "the top 5 % of airports by PageRank"; "nothing" if no rule is given.
  std::string describe() const;
};

/// There is a Closure for every airport. Ranking the real world by betweenness takes about a second.
Closures rule_closures(const ClosingRule& rule, const World& world, const Scenario& scenario);

/// The same, for a caller that already has network::importance() by the rule's ranking, a value for each airport.
/// The top share is rounded to whole airports, and ties go to the first code.
Closures rule_closures(const ClosingRule& rule, std::span<const double> importance, const Scenario& scenario);

}  // namespace firebreak::flights
