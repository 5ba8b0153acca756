#include <doctest/doctest.h>

#include <cmath>

#include "core/random-inl.hpp"

// On the instruction set that the compiler assumes. The kernels' tests check that all the others give the same bits.
namespace firebreak::HWY_NAMESPACE {
namespace {

TEST_CASE("threefry gives its authors' known answers") {
  const hn::ScalableTag<std::uint32_t> d;
  const auto zeros = random_words(0, hn::Zero(d), hn::Zero(d));
  CHECK(hn::GetLane(zeros.first) == 0x9d1c5ec6);
  CHECK(hn::GetLane(zeros.second) == 0x8bd50731);
  const auto digits = random_words(0x0370734413198a2e, hn::Set(d, 0x243f6a88), hn::Set(d, 0x85a308d3));
  CHECK(hn::GetLane(digits.first) == 0xba3e4725);
  CHECK(hn::GetLane(digits.second) == 0xf27d669e);
}

TEST_CASE("uniform draws in lanes reach neither 0 nor 1") {
  const hn::ScalableTag<std::uint32_t> d;
  CHECK(hn::GetLane(to_uniform(hn::Zero(d))) == 0x1p-32F);
  CHECK(hn::GetLane(to_uniform(hn::Set(d, 0x80000000))) == 0.5F);
  CHECK(hn::GetLane(to_uniform(hn::Set(d, 0xffffffff))) < 1);
}

TEST_CASE("normal draws in lanes invert the bell curve, far into both tails") {
  const hn::ScalableTag<float> d;
  for (int k = 0; k < 150; ++k) {
    const auto tail = static_cast<float>(0.5 * std::pow(0.9, k));
    for (const float u : {tail, 1 - tail}) {
      const double z = hn::GetLane(to_normal(hn::Set(d, u)));
      CHECK((z < 0) == (u < 0.5));
      CHECK(std::erfc(std::abs(z) / std::sqrt(2.0)) / 2 / std::fmin(u, 1 - u) == doctest::Approx(1).epsilon(2e-5));
    }
  }
}

}  // namespace
}  // namespace firebreak::HWY_NAMESPACE
