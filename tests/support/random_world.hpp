#pragma once

#include "engine/world/world.hpp"

namespace firebreak::testing {

/// A small world with hubs, one-way routes and uneven countries. Airports are A000, A001, …, and countries C00, C01, ….
World random_world(std::uint64_t seed, std::size_t airports, std::size_t countries);

}  // namespace firebreak::testing
