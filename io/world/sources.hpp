#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "engine/world/world.hpp"

// The tables from which a world is built, as their owners hand them out.

namespace firebreak {

struct SourceNetwork {
  /// Untidied. Airports have a code, and a place and a territory if a table of airports knew them.
  World world;
  std::vector<std::string> credits;
};

/// `routes` is OpenFlights' routes.dat or a table with from and to. Each of `airports` is from OpenFlights or from
/// OurAirports; the first record with a code places that airport.
SourceNetwork read_source_network(const std::filesystem::path& routes,
                                  const std::vector<std::filesystem::path>& airports);

/// Passengers by alpha-3 code, from the World Bank's export of IS.AIR.PSGR. Throws InputError if the year has none.
std::map<std::string, double> read_passengers(const std::filesystem::path& file, int year);

/// The country with which each listed territory closes, from a table with those two columns.
std::map<std::string, std::string> read_territory_groups(const std::filesystem::path& file);

}  // namespace firebreak
