#pragma once

#include <string>
#include <vector>

#include "engine/world/world.hpp"

namespace firebreak::network {

/// A way to tell which airports matter most. `degree` is in plus out.
enum class Ranking { population, pagerank, betweenness, coreness, degree, in_degree, out_degree };

/// As in options and JSON, in the order of Ranking.
std::vector<std::string> ranking_names();
std::string name_of(Ranking ranking);
/// For people: "PageRank".
std::string title_of(Ranking ranking);
/// With dashes or underscores. Throws InputError with a suggestion.
Ranking find_ranking(std::string name);

/// A value for each airport; more is more important. Betweenness is a share of the ordered pairs of other airports.
std::vector<double> importance(const World& world, Ranking ranking);

}  // namespace firebreak::network
