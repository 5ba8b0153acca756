#pragma once

#include "engine/network/graph.hpp"

/// The degree-corrected stochastic block model (Karrer and Newman 2011): vertices of a block link to the other blocks
/// alike, whatever their degrees. It takes a graph without directions, loops or repeated edges.
namespace firebreak::network {

struct BlockFit {
  Partition blocks;  ///< Block 0 is the largest.
  double description_length = 0;
};

/// The nats that it takes to state the partition, the edge counts between its blocks, the degrees, and then the graph:
/// the microcanonical model of Peixoto (2017) with flat priors. Blocks that only fit noise make it longer.
double description_length(const Graph& graph, const Partition& blocks);

/// The shortest description found in `restarts` independent searches, on all threads. It has at most 256 blocks.
BlockFit fit_blocks(const Graph& graph, const Stream& stream, int restarts);

}  // namespace firebreak::network
