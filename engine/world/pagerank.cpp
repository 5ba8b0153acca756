#include "engine/world/pagerank.hpp"

#include <Eigen/SparseCore>

namespace firebreak {

std::vector<double> pagerank(std::size_t nodes, std::span<const Route> routes) {
  constexpr double damping = 0.85;
  constexpr double tolerance = 1e-13;
  constexpr int most_steps = 300;  // The error shrinks by `damping` at each step, so only rounding could use these up.
  if (nodes == 0) return {};

  const auto size = static_cast<Eigen::Index>(nodes);
  Eigen::VectorXi departures = Eigen::VectorXi::Zero(size);
  Eigen::VectorXi arrivals = Eigen::VectorXi::Zero(size);
  for (const Route& route : routes) {
    ++departures[route.from];
    ++arrivals[route.to];
  }
  Eigen::SparseMatrix<double, Eigen::RowMajor> follow(size, size);
  follow.reserve(arrivals);
  for (const Route& route : routes) follow.insert(route.to, route.from) = damping / departures[route.from];

  Eigen::VectorXd rank = Eigen::VectorXd::Constant(size, 1.0 / static_cast<double>(nodes));
  Eigen::VectorXd next(size);
  for (int step = 0; step < most_steps; ++step) {
    next.noalias() = follow * rank;
    // What followed no route, by damping or from a dead end, is spread evenly.
    next.array() += (1 - next.sum()) / static_cast<double>(nodes);
    rank.swap(next);
    if ((rank - next).lpNorm<1>() < tolerance) break;
  }
  return {rank.begin(), rank.end()};
}

void rank_airports(World& world) {
  const std::vector<double> ranks = pagerank(world.airports.size(), world.routes);
  for (std::size_t i = 0; i < ranks.size(); ++i) world.airports[i].pagerank = ranks[i];
}

}  // namespace firebreak
