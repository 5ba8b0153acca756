#pragma once

#include <span>
#include <vector>

namespace firebreak {

/// A central value and the interval around it.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

// A sample holds at least one value.

double mean(std::span<const double> sample);

/// Interpolates linearly between the sorted values, as NumPy and R do by default.
double quantile(std::vector<double> sample, double share);

/// The mean and its 95 % confidence interval, by the normal approximation.
Estimate mean_with_interval(std::span<const double> sample);

/// The median and the band that holds the middle 90 % of the sample.
Estimate median_with_band(const std::vector<double>& sample);

/// The positions of `values` from the largest to the smallest; ties keep their order, and NaN comes last.
std::vector<std::size_t> descending_order(std::span<const double> values);

}  // namespace firebreak
