// A day of disease in SIMD lanes. Highway includes this once for each instruction set.
#if defined(FIREBREAK_DISEASE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FIREBREAK_DISEASE_INL
#undef FIREBREAK_DISEASE_INL
#else
#define FIREBREAK_DISEASE_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>

#include "engine/flights/lanes/step_weights.hpp"

HWY_BEFORE_NAMESPACE();
namespace firebreak::flights::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::ScalableTag<float>;
using Vec = hn::Vec<Floats>;
inline constexpr std::size_t lanes = hn::MaxLanes(Floats());

HWY_INLINE Vec all(float value) { return hn::Set(Floats(), value); }

/// A vector at rest in memory. Containers cannot hold Vec itself, as they are compiled without its instruction set.
struct alignas(lanes * sizeof(float)) Cell {
  float lane[lanes];

  HWY_INLINE Vec get() const { return hn::Load(Floats(), lane); }
  HWY_INLINE void set(Vec value) { hn::Store(value, Floats(), lane); }
};

struct Seir {
  Vec s, e, i, r;
};

/// 1 / the people present; an empty airport has no one to apply it to.
HWY_INLINE Vec per_person(const Seir& x) { return all(1) / hn::Max((x.s + x.e) + (x.i + x.r), all(1e-12F)); }

inline StepWeights<Cell> broadcast(const StepWeights<float>& weights) {
  constexpr std::size_t count = sizeof(weights) / sizeof(float);
  const auto scalars = std::bit_cast<std::array<float, count>>(weights);
  std::array<Cell, count> cells;
  for (std::size_t k = 0; k < count; ++k) cells[k].set(all(scalars[k]));
  return std::bit_cast<StepWeights<Cell>>(cells);
}

/// `start` + weight × value + weight × value + …
HWY_INLINE Vec weighted(Vec start) { return start; }
template <class... Rest>
HWY_INLINE Vec weighted(Vec start, const Cell& weight, Vec value, const Rest&... rest) {
  return weighted(hn::MulAdd(weight.get(), value, start), rest...);
}

/// One Runge-Kutta step at a `contact` rate per person. Returns the new infections.
HWY_INLINE Vec step(const StepWeights<Cell>& w, Vec contact, Seir& x) {
  const auto [s, e, i, r] = x;
  const Vec a1 = s * (contact * i);
  const Vec a2 = weighted(s, w.s2_r, r, w.s2_a1, a1) * (contact * weighted(i, w.i2_e, e));
  const Vec a3 = weighted(s, w.s3_r, r, w.s3_i, i, w.s3_a2, a2) * (contact * weighted(i, w.i3_e, e, w.i3_a1, a1));
  const Vec a4 = weighted(s, w.s4_r, r, w.s4_i, i, w.s4_e, e, w.s4_a3, a3) *
                 (contact * weighted(i, w.i4_e, e, w.i4_a1, a1, w.i4_a2, a2));
  // Changes are summed before they are applied: weights near 1 would round the same way every day.
  const Vec dr = weighted(w.dr_r.get() * r, w.dr_i, i, w.dr_e, e, w.dr_a1, a1, w.dr_a2, a2);
  const Vec di = weighted(w.di_i.get() * i, w.di_e, e, w.di_a1, a1, w.di_a2, a2, w.di_a3, a3);
  const Vec de = weighted(w.de_e.get() * e, w.de_a1, a1, w.de_a2, a2, w.de_a3, a3, w.de_a4, a4);
  x = {s - ((dr + di) + de), e + de, i + di, r + dr};
  return weighted(w.new_a1.get() * a1, w.new_a2, a2, w.new_a3, a3, w.new_a4, a4);
}

HWY_INLINE Vec steps(const StepWeights<Cell>& weights, int count, Vec contact, Seir& x) {
  Vec infections = all(0);
  for (int k = 0; k < count; ++k) infections += step(weights, contact, x);
  return infections;
}

}  // namespace firebreak::flights::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
