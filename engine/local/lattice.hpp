#pragma once

#include "core/random.hpp"
#include "engine/local/outbreak.hpp"

namespace firebreak::local {

/// A person in each cell of a grid, with four neighbours. Chances are per day.
struct Lattice {
  enum State : std::uint8_t { susceptible, exposed, infectious, in_hospital, recovered, dead, states };

  int width = 50;
  int height = 40;
  int days = 300;
  int first_cases = 1;            ///< Exposed on day 0: one in the middle, and the others anywhere.
  double infection_chance = 0.3;  ///< From each exposed or infectious neighbour.
  int incubation_days = 14;
  double death_chance = 0.02;     ///< In hospital or not.
  double recovery_chance = 0.01;  ///< For one who lives through the day.
  int beds = 20;                  ///< Given to those who have been infectious the longest.
  double hospital_recovery_chance = 0.15;

  /// Throws InputError.
  void check() const;
};

/// People are numbered row by row. The cost follows the number of the sick, not the size of the grid.
Census simulate(const Lattice& lattice, Stream stream, const Watcher& watch = {});

}  // namespace firebreak::local
