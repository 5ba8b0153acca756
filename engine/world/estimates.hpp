#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/world/world.hpp"

// What the sources leave unsaid about a world, and how it is filled in.

namespace firebreak {

/// Gives each airport without a territory the place and territory of its placed neighbour with the highest PageRank,
/// in rounds, until no more can be placed. Returns the airports that borrowed.
std::vector<std::size_t> borrow_places(World& world);

struct FlyShares {
  std::size_t measured = 0;  ///< Territories whose own ratio was used.
  std::size_t estimated = 0;
  double mean = 0;  ///< Of the measured; the others get it.
};

/// Sets each airport's fly share to its territory's `passengers` per person. Where that is missing, zero or above 1, it
/// is the mean of the other territories; if there are none, the default.
FlyShares set_fly_shares(World& world, const std::map<std::string, double>& passengers);

}  // namespace firebreak
