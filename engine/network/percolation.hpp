#pragma once

#include <span>
#include <vector>

#include "engine/network/graph.hpp"

namespace firebreak::network {

/// The share of all vertices that is in the largest component after removing 0, 1, …, all of them, the most important
/// first, whatever the edges' directions. It is the mean of `trials` orders that break ties at random, so equal
/// `importance` means random removal.
std::vector<double> percolation_curve(const Graph& graph, std::span<const double> importance, int trials,
                                      const Stream& stream);

}  // namespace firebreak::network
