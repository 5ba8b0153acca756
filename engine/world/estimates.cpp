#include "engine/world/estimates.hpp"

#include <cmath>

namespace firebreak {

std::vector<std::size_t> borrow_places(World& world) {
  std::vector<Airport>& airports = world.airports;
  // Rounded, so that ranks which are equal but for the order of a sum tie; the first code then wins.
  const auto merit = [&](std::uint32_t i) { return std::pair(std::round(airports[i].pagerank * 1e12), -1.0 * i); };
  std::vector<std::size_t> borrowers;
  while (true) {
    std::map<std::uint32_t, std::uint32_t> lender_of;
    const auto offer = [&](std::uint32_t lender, std::uint32_t borrower) {
      if (airports[lender].territory.empty() || !airports[borrower].territory.empty()) return;
      std::uint32_t& best = lender_of.try_emplace(borrower, lender).first->second;
      if (merit(lender) > merit(best)) best = lender;
    };
    for (const Route& route : world.routes) {
      offer(route.from, route.to);
      offer(route.to, route.from);
    }
    if (lender_of.empty()) return borrowers;
    for (const auto& [borrower, lender] : lender_of) {
      airports[borrower].territory = airports[lender].territory;
      airports[borrower].latitude = airports[lender].latitude;
      airports[borrower].longitude = airports[lender].longitude;
      borrowers.push_back(borrower);
    }
  }
}

FlyShares set_fly_shares(World& world, const std::map<std::string, double>& passengers) {
  std::map<std::string, double> people;
  for (const Airport& airport : world.airports) people[airport.territory] += airport.population;
  std::map<std::string, double> shares;
  double sum = 0;
  for (const auto& [territory, count] : people) {
    const auto carried = passengers.find(territory);
    if (carried == passengers.end() || carried->second <= 0 || carried->second > count) continue;
    sum += shares[territory] = carried->second / count;
  }
  const double mean = shares.empty() ? Airport().fly_share : sum / static_cast<double>(shares.size());
  const FlyShares summary{shares.size(), people.size() - shares.size(), mean};
  for (Airport& airport : world.airports) airport.fly_share = shares.try_emplace(airport.territory, mean).first->second;
  return summary;
}

}  // namespace firebreak
