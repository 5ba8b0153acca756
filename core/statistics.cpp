#include "core/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"

namespace firebreak {

double mean(std::span<const double> sample) {
  if (sample.empty()) throw Error("an empty sample has no mean");
  return std::accumulate(sample.begin(), sample.end(), 0.0) / static_cast<double>(sample.size());
}

double quantile(std::vector<double> sample, double share) {
  if (sample.empty()) throw Error("an empty sample has no quantiles");
  std::ranges::sort(sample);
  const double position = share * static_cast<double>(sample.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sample[below], sample[std::min(below + 1, sample.size() - 1)], position - std::floor(position));
}

Estimate mean_with_interval(std::span<const double> sample) {
  const double centre = mean(sample);
  double squares = 0;
  for (const double x : sample) squares += (x - centre) * (x - centre);
  const auto size = static_cast<double>(sample.size());
  const double margin = size > 1 ? 1.96 * std::sqrt(squares / (size - 1) / size) : 0;
  return {centre, centre - margin, centre + margin};
}

Estimate median_with_band(const std::vector<double>& sample) {
  return {quantile(sample, 0.5), quantile(sample, 0.05), quantile(sample, 0.95)};
}

std::vector<std::size_t> descending_order(std::span<const double> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return values[a] > values[b] || (std::isnan(values[b]) && !std::isnan(values[a]));
  });
  return order;
}

}  // namespace firebreak
