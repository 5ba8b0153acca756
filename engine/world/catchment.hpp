#pragma once

#include <span>
#include <vector>

#include "engine/world/world.hpp"

namespace firebreak {

inline constexpr double earth_radius_km = 6371;

/// Along a great circle, between places given in degrees.
double distance_km(double latitude_a, double longitude_a, double latitude_b, double longitude_b);

/// One row of a population grid. Angles are in degrees, and are those of the cells' centres.
struct GridRow {
  double latitude = 0;
  double first_longitude = 0;
  double step = 0;                 ///< Eastwards, from cell to cell.
  std::span<const double> people;  ///< 0 where there is no data.
};

/// Gives each cell's people to the airports within a radius of its centre, in proportion to their PageRank. A row costs
/// its cells plus its airports, not their product, and nothing of it is kept: a grid may have any resolution.
class Catchments {
 public:
  Catchments(std::span<const Airport> airports, double radius_km);

  void add(const GridRow& row);

  /// For each airport.
  const std::vector<double>& people() const { return people_; }
  double people_out_of_reach() const { return out_of_reach_; }

 private:
  /// The cells [first, end) of a row that an airport reaches.
  struct Reach {
    std::size_t airport;
    std::size_t first;
    std::size_t end;
  };

  std::vector<Reach> reaches(const GridRow& row) const;

  std::span<const Airport> airports_;
  double radius_;  ///< In radians.
  std::vector<double> people_;
  double out_of_reach_ = 0;
};

}  // namespace firebreak
