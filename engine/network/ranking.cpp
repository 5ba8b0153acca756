#include "engine/network/ranking.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "engine/network/graph.hpp"

namespace firebreak::network {

std::vector<std::string> ranking_names() {
  return {"population", "pagerank", "betweenness", "coreness", "degree", "in_degree", "out_degree"};
}

std::string name_of(Ranking ranking) { return ranking_names()[static_cast<std::size_t>(ranking)]; }

std::string title_of(Ranking ranking) {
  std::string title = ranking == Ranking::pagerank ? "PageRank" : name_of(ranking);
  std::ranges::replace(title, '_', '-');
  return title;
}

Ranking find_ranking(std::string name) {
  std::ranges::replace(name, '-', '_');
  return static_cast<Ranking>(choose("ranking", name, ranking_names()));
}

std::vector<double> importance(const World& world, Ranking ranking) {
  std::vector<double> values(world.airports.size());
  switch (ranking) {
    case Ranking::population:
      std::ranges::transform(world.airports, values.begin(), &Airport::population);
      break;
    case Ranking::pagerank:
      std::ranges::transform(world.airports, values.begin(), &Airport::pagerank);
      break;
    case Ranking::betweenness: {
      const double others = static_cast<double>(values.size()) - 1;
      values = betweenness(route_graph(world));
      for (double& value : values) value /= std::max(1.0, others * (others - 1));
      break;
    }
    case Ranking::coreness:
      values = coreness(route_graph(world));
      break;
    case Ranking::degree:
    case Ranking::in_degree:
    case Ranking::out_degree:
      for (const Route& route : world.routes) {
        if (ranking != Ranking::in_degree) values[route.from] += 1;
        if (ranking != Ranking::out_degree) values[route.to] += 1;
      }
      break;
  }
  return values;
}

}  // namespace firebreak::network
