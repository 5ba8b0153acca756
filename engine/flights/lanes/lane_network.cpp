#include "engine/flights/lanes/lane_network.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/flights/lanes/shared_sums.hpp"
#include "engine/flights/simulation.hpp"

namespace firebreak::flights {

LaneNetwork::LaneNetwork(const World& world, std::span<const std::uint32_t> gene_of, std::size_t gene_count)
    : genes(gene_count) {
  const std::size_t size = world.airports.size();
  std::vector<Terms> from(size);
  std::vector<Terms> to(size);
  for (const Route& route : world.routes) {
    from[route.to].push_back(route.from);
    to[route.from].push_back(route.to);
  }

  // Ports that are fed by the same hub lie side by side, so that the hub's flow stays in the cache.
  std::vector<std::uint32_t> hub(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    hub[i] = i;
    for (const std::uint32_t source : from[i]) {
      if (to[source].size() > to[hub[i]].size()) hub[i] = source;
    }
  }
  const SharedSums sums = share_common_terms(std::move(from), size);
  std::vector<std::uint32_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::uint32_t i) { return std::tie(world.airports[hub[i]].country, hub[i]); });

  std::vector<std::uint32_t> port_of(size);
  for (std::uint32_t port = 0; port < size; ++port) port_of[order[port]] = port;
  const auto renumbered = [&](Terms terms) {
    for (std::uint32_t& term : terms) term = term < size ? port_of[term] : term;
    std::ranges::sort(terms);
    return terms;
  };
  const std::vector<double> weights = departure_weights(world);
  for (const std::uint32_t i : order) {
    const Airport& airport = world.airports[i];
    ports.push_back({i, gene_of[i], static_cast<float>(airport.pagerank), static_cast<float>(weights[i]),
                     static_cast<float>(airport.fly_share)});
    destinations.add(renumbered(to[i]));
    sources.add(renumbered(sums.sums[i]));
  }
  for (const Terms& terms : sums.shared) {
    shared.add(renumbered(terms));
    std::uint32_t depth = 0;
    for (const std::uint32_t term : terms) depth = term < size ? depth : std::max(depth, shared_depth[term - size] + 1);
    shared_depth.push_back(depth);
  }
}

}  // namespace firebreak::flights
