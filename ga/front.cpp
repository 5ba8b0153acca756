#include "ga/front.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/error.hpp"

namespace firebreak::ga {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

double objective_of(const Individual& member, std::size_t column) {
  if (column >= member.score.size()) throw InputError("a score has no measure {} to be an objective", column);
  return std::isnan(member.score[column]) ? -infinity : member.score[column];
}

Population undominated(Population population, std::span<const std::size_t> objectives) {
  const auto covers = [&](const Individual& a, const Individual& b) {
    return std::ranges::all_of(objectives, [&](std::size_t k) { return objective_of(a, k) >= objective_of(b, k); });
  };
  sort_fittest_first(population);
  Population front;
  for (Individual& member : population) {
    if (std::ranges::any_of(front, [&](const Individual& other) { return covers(other, member); })) continue;
    std::erase_if(front, [&](const Individual& other) { return covers(member, other); });
    front.push_back(std::move(member));
  }
  return front;
}

/// Greedily lowers the additive epsilon indicator, which rewards both a wide spread and being far ahead.
std::vector<bool> representatives(const Matrix& points, std::size_t count) {
  std::vector<bool> kept(points.rows());
  std::vector<double> leads(points.rows(), infinity);  // Of each point over the kept point that comes closest to it.
  const auto keep = [&](std::size_t chosen) {
    if (count == 0 || kept[chosen]) return;
    --count;
    kept[chosen] = true;
    for (std::size_t i = 0; i < points.rows(); ++i) {
      double lead = -infinity;
      for (std::size_t k = 0; k < points.columns(); ++k) lead = std::max(lead, points(i, k) - points(chosen, k));
      leads[i] = std::min(leads[i], lead);
    }
    leads[chosen] = -infinity;
  };
  const auto largest = [](const std::vector<double>& values) {
    return std::ranges::max_element(values) - values.begin();
  };
  keep(0);
  for (std::size_t k = 0; k < points.columns(); ++k) keep(largest(points.column(k)));
  while (count > 0) keep(largest(leads));
  return kept;
}

}  // namespace

std::pair<double, double> finite_range(const Population& population, std::size_t column) {
  double low = infinity;
  double high = -infinity;
  for (const Individual& member : population) {
    const double value = objective_of(member, column);
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return {low, high};
}

Matrix scaled_objectives(const Population& population, std::span<const std::size_t> objectives) {
  Matrix points(population.size(), objectives.size());
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    const auto [low, high] = finite_range(population, objectives[k]);
    for (std::size_t i = 0; i < points.rows(); ++i) {
      const double scaled = (objective_of(population[i], objectives[k]) - low) / (high - low);
      points(i, k) = std::isnan(scaled) ? 0 : std::clamp(scaled, 0.0, 1.0);
    }
  }
  return points;
}

Population front_of(Population population, std::span<const std::size_t> objectives, std::size_t most) {
  Population front = undominated(std::move(population), objectives);
  if (front.size() <= most) return front;
  const std::vector<bool> kept = representatives(scaled_objectives(front, objectives), most);
  Population thinned;
  for (std::size_t i = 0; i < front.size(); ++i) {
    if (kept[i]) thinned.push_back(std::move(front[i]));
  }
  return thinned;
}

}  // namespace firebreak::ga
