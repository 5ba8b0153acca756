#pragma once

#include <functional>
#include <span>
#include <vector>

#include "engine/flights/closures.hpp"
#include "engine/flights/fitness.hpp"
#include "engine/flights/scenario.hpp"
#include "engine/world/world.hpp"

namespace firebreak::flights {

/// Every airport at the end of a day. The spans last only as long as the call that they are passed to.
struct Day {
  int number = 0;  ///< Counted from 0.
  std::span<const double> susceptible;
  std::span<const double> exposed;
  std::span<const double> infectious;
  std::span<const double> recovered;
  std::span<const double> visitors;
  std::span<const double> open;  ///< 1 or 0.
};

using DayObserver = std::function<void(const Day&)>;

/// The flight model in double precision, written to be read: the definition that the fast kernel is tested against.
Outcome simulate(const World& world, const Scenario& scenario, const Closures& closures = {},
                 const DayObserver& observe = {});

/// How many people are exposed at each airport at the start.
std::vector<double> first_exposed(const World& world, const Scenario& scenario);

/// For each airport, 1 / (its departures × the PageRank of their destinations), or 0 if it has none.
std::vector<double> departure_weights(const World& world);

}  // namespace firebreak::flights
