#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/world/estimates.hpp"
#include "engine/world/tidy.hpp"
#include "engine/world/world.hpp"

namespace firebreak {

/// What to build a world from. A source that is not named is looked for in `sources`, or else in the public data.
struct WorldRecipe {
  std::optional<std::filesystem::path> sources;
  std::optional<std::filesystem::path> routes;
  std::vector<std::filesystem::path> airports;
  std::vector<std::filesystem::path> grids;  ///< Tiles of one population grid.
  std::optional<std::filesystem::path> passengers;
  int year = 2018;
  double radius_km = 240;
  /// "state": territories close with their state; "territory": each on its own; or a file that changes the former.
  std::string grouping = "state";
};

/// A world, and what became of its sources.
struct BuiltWorld {
  static constexpr double fewest_people = 1000;

  World world;
  WorldRecipe recipe;  ///< With every source named.
  DroppedRoutes dropped_routes;
  std::vector<std::string> borrowed;  ///< Airports that took a neighbour's place.
  std::vector<std::string> unplaced;  ///< Airports that were dropped, with their routes, as no neighbour had a place.
  std::size_t raised = 0;             ///< Airports that were given `fewest_people`.
  double share_out_of_reach = 0;      ///< Of the grid's people.
  FlyShares fly_shares;
};

/// Throws InputError.
BuiltWorld build_world(WorldRecipe recipe);

/// The folder of public data on this machine that holds the real world's sources.
std::optional<std::filesystem::path> find_world_sources();

}  // namespace firebreak
