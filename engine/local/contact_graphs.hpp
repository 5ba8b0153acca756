#pragma once

#include <string>
#include <vector>

#include "core/random.hpp"
#include "engine/network/graph.hpp"

namespace firebreak::local {

/// How to make a graph of who meets whom.
struct GraphRecipe {
  enum class Kind { lfr, caveman, barabasi_albert };

  Kind kind = Kind::lfr;
  int nodes = 10'000;
  double mean_degree = 4;  ///< A caveman clique has one node more than this; a Barabási-Albert node adds half as many.

  // For LFR only.
  double mixing = 0.1;  ///< The share of a node's edges that leave its community.
  double degree_exponent = 3;
  double community_exponent = 1.1;
  int smallest_community = 50;
  int largest_community = 80;

  /// Throws InputError.
  void check() const;
};

/// As users type them, in the order of the kinds.
std::vector<std::string> graph_names();

/// Undirected, without loops or repeated edges.
network::Graph make_graph(const GraphRecipe& recipe, Stream stream);

/// The benchmark of Lancichinetti, Fortunato and Radicchi (2008): degrees and community sizes follow power laws.
struct CommunityGraph {
  network::Graph graph;
  std::vector<std::uint32_t> community_of;
};
CommunityGraph lfr_graph(const GraphRecipe& recipe, Stream stream);

}  // namespace firebreak::local
