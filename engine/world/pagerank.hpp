#pragma once

#include <span>
#include <vector>

#include "engine/world/world.hpp"

namespace firebreak {

/// Directed PageRank with damping 0.85, converged to 1e-13; it sums to 1. The mass of a node without departures is
/// spread evenly. The `routes` are distinct.
std::vector<double> pagerank(std::size_t nodes, std::span<const Route> routes);

/// Sets every airport's PageRank from the world's routes.
void rank_airports(World& world);

}  // namespace firebreak
