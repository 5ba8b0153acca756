#pragma once

#include <string>

#include "engine/local/outbreak.hpp"
#include "engine/network/graph.hpp"

namespace firebreak::local {

/// SEIR with births and self-quarantine, in places that a graph joins. Rates are per day.
///
/// People spend part of each day in neighbouring places, and that changes only whom they meet. Every flow is then in
/// proportion to the state that it leaves, so no state goes below zero and no place gains or loses people.
struct Equations {
  enum State { susceptible, exposed, infectious, exposed_in_quarantine, infectious_in_quarantine, recovered, states };
  /// How time away is split: evenly among the neighbours, or as 1 / sqrt(degree here × degree there).
  enum class Adjacency { plain, symmetric };

  int days = 300;
  double population = 10'000;  ///< Of each place.
  double first_cases = 1;      ///< Exposed in the first place on day 0.
  double beta = 0.8;
  double incubation_rate = 0.3;
  double recovery_rate = 0.1;
  double recovery_growth = 0;  ///< The rate on day t is recovery_rate × (1 + recovery_growth × t).
  double birth_rate = 1e-4;    ///< And the death rate, in every state.
  double quarantine_rate = 0;  ///< Of the exposed and the infectious, who then infect no one.
  double stay_home = 0.9;      ///< The share of the day.
  Adjacency adjacency = Adjacency::plain;

  /// Throws InputError.
  void check() const;
};

/// As users type them, in the order above.
std::vector<std::string> adjacency_names();

/// The sums over all `places`. A single population is a graph of one vertex.
Census solve(const Equations& equations, const network::Graph& places = {1});

}  // namespace firebreak::local
