#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

#include "core/record.hpp"

namespace firebreak {

struct Airport {
  std::string code;
  std::string country;    ///< Who closes it: an ISO 3166 alpha-3 code, or a name of the user's own.
  std::string territory;  ///< Where it is.
  double latitude = std::numeric_limits<double>::quiet_NaN();
  double longitude = std::numeric_limits<double>::quiet_NaN();
  double population = 0;
  double fly_share = 0.3;  ///< The share of its people who can fly.
  double pagerank = 0;
};

/// A directed route, by the positions of its airports.
struct Route {
  std::uint32_t from = 0;
  std::uint32_t to = 0;

  friend auto operator<=>(const Route&, const Route&) = default;
};

/// A flight network and its people. Airports are sorted by code; routes are sorted and distinct, and none is a loop.
struct World {
  std::vector<Airport> airports;
  std::vector<Route> routes;
  std::string default_origin;  ///< Where an epidemic starts unless the user says.
  std::string credits;         ///< Whose data this is, for reports.
  bool synthetic = false;
};

/// The position of the airport with this code, in any letter case. Throws InputError with a suggestion.
std::size_t find_airport(const World& world, const std::string& code);

Record save_world(const World& world);
World restore_world(const Record& record);

}  // namespace firebreak
