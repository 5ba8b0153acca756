#pragma once

#include <optional>

#include "engine/flights/simulation.hpp"

namespace firebreak::flights {

/// Some airports, whose people are counted together.
using Place = std::vector<std::uint32_t>;

/// The course of an epidemic at one place. Days count from 0.
struct Wave {
  double peak_infectious = 0;
  int peak_day = 0;
  double total_cases = 0;       ///< The peak of the recovered.
  int first_day_above = never;  ///< With more infectious than the count.
  int day_below_again = never;  ///< The first after the peak with no more than that.
};

/// One simulation, watched at some places.
struct Trial {
  Outcome outcome;
  std::vector<Wave> waves;                   ///< One for each place.
  std::vector<double> open_share;            ///< Of the airports, on each day.
  std::optional<double> never_closed_share;  ///< Only under a threshold.

  /// Airports count as open by the day, from `close_day` on; under a threshold, only if they never close.
  double open_share_from(int close_day) const;
};

Trial run_trial(const World& world, const Scenario& scenario, const Closures& closures, std::span<const Place> places,
                double count = 0);

}  // namespace firebreak::flights
