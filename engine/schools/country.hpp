#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "core/matrix.hpp"
#include "core/record.hpp"

namespace firebreak::schools {

/// 0-4, 5-18, 19-64 and 65 or over. Only the adults commute.
inline constexpr std::size_t ages = 4;
inline constexpr std::size_t adults = 2;

struct District {
  std::string name;
  std::array<double, ages> people{};

  double population() const { return people[0] + people[1] + people[2] + people[3]; }
};

/// Districts, and how their people meet.
struct Country {
  static constexpr std::size_t most_districts = 5000;

  std::vector<District> districts;
  Matrix commuters;  ///< From the row's district to the column's.
  /// How many people of the column's age one person of the row's age meets in a day.
  Matrix term_contacts;
  Matrix holiday_contacts;
  bool synthetic = false;

  std::size_t size() const { return districts.size(); }
  double population() const;
  std::vector<std::string> names() const;
  /// Only the `chosen` districts, and the commuters among them.
  Country part(std::span<const std::size_t> chosen) const;

  /// Throws InputError.
  void check() const;
  Record save() const;
  static Country restore(const Record& record);
};

/// Twelve made-up districts in three clusters, always the same.
Country synthetic_country();

/// The Leiden communities of the commuter graph, the largest first. A higher `resolution` gives more of them.
std::vector<std::vector<std::size_t>> commuter_communities(const Country& country, double resolution = 1);

}  // namespace firebreak::schools
