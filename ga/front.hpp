#pragma once

#include "ga/individual.hpp"

namespace firebreak::ga {

/// The least and the greatest finite value of a measure; the first is the greater if there is none.
std::pair<double, double> finite_range(const Population& population, std::size_t column);

/// The `objectives` of each member, scaled so that the population spans 0 to 1 in each. NaN counts as the worst.
Matrix scaled_objectives(const Population& population, std::span<const std::size_t> objectives);

/// The members that no other equals or beats in every objective, the fittest first. If there are more than `most`, it
/// keeps the fittest, the best in each objective, and then one by one whichever the kept ones fall furthest short of.
Population front_of(Population population, std::span<const std::size_t> objectives, std::size_t most);

}  // namespace firebreak::ga
