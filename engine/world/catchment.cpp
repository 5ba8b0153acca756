#include "engine/world/catchment.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace firebreak {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

double haversine(double angle) { return std::pow(std::sin(angle / 2), 2); }

}  // namespace

double distance_km(double latitude_a, double longitude_a, double latitude_b, double longitude_b) {
  const double across = std::cos(latitude_a * one_degree) * std::cos(latitude_b * one_degree) *
                        haversine((longitude_a - longitude_b) * one_degree);
  const double total = haversine((latitude_a - latitude_b) * one_degree) + across;
  return 2 * earth_radius_km * std::asin(std::sqrt(std::min(total, 1.0)));
}

Catchments::Catchments(std::span<const Airport> airports, double radius_km)
    : airports_(airports), radius_(std::min(radius_km / earth_radius_km, std::numbers::pi)), people_(airports.size()) {}

std::vector<Catchments::Reach> Catchments::reaches(const GridRow& row) const {
  const auto cells = static_cast<double>(row.people.size());
  std::vector<Reach> found;
  for (std::size_t a = 0; a < airports_.size(); ++a) {
    const Airport& airport = airports_[a];
    const double northwards = (airport.latitude - row.latitude) * one_degree;
    if (!(std::abs(northwards) <= radius_)) continue;
    // The haversine formula, solved for the difference in longitude.
    const double across = (haversine(radius_) - haversine(northwards)) /
                          std::abs(std::cos(airport.latitude * one_degree) * std::cos(row.latitude * one_degree));
    if (across >= 1) {
      found.push_back({a, 0, row.people.size()});
      continue;
    }
    const double half_width = 2 * std::asin(std::sqrt(std::max(across, 0.0))) / one_degree;
    for (const double turn : {-360.0, 0.0, 360.0}) {
      const double middle = airport.longitude + turn - row.first_longitude;
      const double first = std::max(std::ceil((middle - half_width) / row.step), 0.0);
      const double end = std::min(std::floor((middle + half_width) / row.step) + 1, cells);
      if (first < end) found.push_back({a, static_cast<std::size_t>(first), static_cast<std::size_t>(end)});
    }
  }
  return found;
}

void Catchments::add(const GridRow& row) {
  const std::vector<Reach> all = reaches(row);
  // The row falls into stretches, in each of which the same airports are in reach.
  std::vector<std::size_t> edges{0, row.people.size()};
  for (const Reach& reach : all) edges.insert(edges.end(), {reach.first, reach.end});
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  const auto for_stretches = [&](const Reach& reach, const auto& visit) {
    for (std::size_t s = std::ranges::lower_bound(edges, reach.first) - edges.begin(); edges[s] < reach.end; ++s) {
      visit(s);
    }
  };

  std::vector<double> people(edges.size() - 1);
  std::vector<double> rank(people.size());
  for (const Reach& reach : all) {
    for_stretches(reach, [&](std::size_t s) { rank[s] += airports_[reach.airport].pagerank; });
  }
  for (std::size_t s = 0; s < people.size(); ++s) {
    people[s] = std::accumulate(row.people.begin() + edges[s], row.people.begin() + edges[s + 1], 0.0);
    if (rank[s] == 0) out_of_reach_ += people[s];
  }
  for (const Reach& reach : all) {
    const double own_rank = airports_[reach.airport].pagerank;
    for_stretches(reach, [&](std::size_t s) { people_[reach.airport] += people[s] * own_rank / rank[s]; });
  }
}

}  // namespace firebreak
