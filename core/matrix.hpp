#pragma once

#include <span>
#include <vector>

namespace firebreak {

/// Doubles in rows of equal length, for passing results between layers. Algebra is Eigen's job.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, double fill = 0)
      : rows_(rows), columns_(columns), values_(rows * columns, fill) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }

  double& operator()(std::size_t r, std::size_t c) { return values_[r * columns_ + c]; }
  double operator()(std::size_t r, std::size_t c) const { return values_[r * columns_ + c]; }

  std::span<double> values() { return values_; }
  std::span<const double> values() const { return values_; }
  std::span<double> row(std::size_t r) { return values().subspan(r * columns_, columns_); }
  std::span<const double> row(std::size_t r) const { return values().subspan(r * columns_, columns_); }

  std::vector<double> column(std::size_t c) const {
    std::vector<double> copy(rows_);
    for (std::size_t r = 0; r < rows_; ++r) copy[r] = (*this)(r, c);
    return copy;
  }

  friend bool operator==(const Matrix&, const Matrix&) = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace firebreak
