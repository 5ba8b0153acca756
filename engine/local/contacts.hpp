#pragma once

#include <string>

#include "core/random.hpp"
#include "engine/local/outbreak.hpp"

namespace firebreak::local {

/// Each node's neighbours.
using Neighbours = std::vector<std::vector<std::uint32_t>>;

/// A person on each node of a graph. The infected spread it from the next day on, and never recover.
struct Contacts {
  enum State : std::uint8_t { healthy, covert, symptomatic, states };
  /// Whose edges are removed, for good, when a person shows symptoms.
  enum class Quarantine { none, own, neighbours };

  int days = 300;
  int first_cases = 1;            ///< Infected on day 0, anywhere.
  double infection_chance = 0.1;  ///< Per day, from each infected neighbour.
  int covert_days = 5;
  Quarantine quarantine = Quarantine::none;

  /// Throws InputError.
  void check(std::size_t people) const;
};

/// As users type them, in the order above.
std::vector<std::string> quarantine_names();

/// The cost follows the edges between the infected and the healthy, not the size of the graph.
Census simulate(const Contacts& contacts, const Neighbours& neighbours, Stream stream, const Watcher& watch = {});

}  // namespace firebreak::local
