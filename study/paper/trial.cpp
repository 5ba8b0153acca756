#include "study/paper/trial.hpp"

#include <algorithm>
#include <cmath>

#include "core/statistics.hpp"

namespace firebreak::flights {

double Trial::open_share_from(int close_day) const {
  if (never_closed_share) return *never_closed_share;
  if (close_day >= std::ssize(open_share)) return 1;
  const auto counted = std::span(open_share).subspan(close_day);
  // So that a share that never changes comes out exactly.
  return std::clamp(mean(counted), std::ranges::min(counted), std::ranges::max(counted));
}

Trial run_trial(const World& world, const Scenario& scenario, const Closures& closures, std::span<const Place> places,
                double count) {
  Trial trial{.waves = std::vector<Wave>(places.size())};
  std::vector<double> never_closed(world.airports.size(), 1);
  trial.outcome = simulate(world, scenario, closures, [&](const Day& day) {
    trial.open_share.push_back(mean(day.open));
    std::ranges::transform(never_closed, day.open, never_closed.begin(), std::multiplies());
    for (std::size_t p = 0; p < places.size(); ++p) {
      double infectious = 0;
      double recovered = 0;
      for (const std::uint32_t airport : places[p]) {
        infectious += day.infectious[airport];
        recovered += day.recovered[airport];
      }
      Wave& wave = trial.waves[p];
      wave.total_cases = std::max(wave.total_cases, recovered);
      if (infectious > wave.peak_infectious) {
        wave.peak_infectious = infectious;
        wave.peak_day = day.number;
        wave.day_below_again = never;
      }
      if (infectious > count) {
        wave.first_day_above = std::min(wave.first_day_above, day.number);
      } else if (wave.first_day_above != never) {
        wave.day_below_again = std::min(wave.day_below_again, day.number);
      }
    }
  });
  if (std::isfinite(closures.threshold)) trial.never_closed_share = mean(never_closed);
  return trial;
}

}  // namespace firebreak::flights
