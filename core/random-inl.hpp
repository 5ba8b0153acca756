// Counter-based random draws in SIMD lanes. Highway includes this once for each instruction set.
//
// A draw is a pure function of a key and of its lane's counters. Nothing here is fused or approximated by the
// processor, so every instruction set gives the same bits. Take the key from a named Stream:
//
//     const std::uint64_t key = stream.child("noise").next();
//     const auto [first, second] = random_words(key, hn::Iota(words, first_place), hn::Set(words, day));
//     const auto noise = to_normal(to_uniform(first));
#if defined(FIREBREAK_RANDOM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FIREBREAK_RANDOM_INL
#undef FIREBREAK_RANDOM_INL
#else
#define FIREBREAK_RANDOM_INL
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace firebreak::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Two vectors of 32-bit words.
template <class Words>
struct WordPair {
  Words first, second;
};

/// One round of Threefry for each of the `turns`.
template <int... turns, class Words>
HWY_INLINE void mix_words(Words& a, Words& b) {
  ((a = hn::Add(a, b), b = hn::Xor(hn::RotateRight<32 - turns>(b), a)), ...);
}

/// Threefry2x32-13 (Salmon et al. 2011): 64 random bits in each lane. Unlike Philox it needs no wide multiplication.
template <class Words>
HWY_INLINE WordPair<Words> random_words(std::uint64_t key, Words a, Words b) {
  const hn::DFromV<Words> d;
  const auto low = static_cast<std::uint32_t>(key);
  const auto high = static_cast<std::uint32_t>(key >> 32);
  const std::uint32_t parity = 0x1BD11BDA ^ low ^ high;
  const auto add_key = [&](std::uint32_t to_a, std::uint32_t to_b) HWY_ATTR {
    a = hn::Add(a, hn::Set(d, to_a));
    b = hn::Add(b, hn::Set(d, to_b));
  };
  add_key(low, high);
  mix_words<13, 15, 26, 6>(a, b);
  add_key(high, parity + 1);
  mix_words<17, 29, 16, 24>(a, b);
  add_key(parity, low + 2);
  mix_words<13, 15, 26, 6>(a, b);
  add_key(low, high + 3);
  mix_words<17>(a, b);
  return {a, b};
}

/// Floats strictly between 0 and 1. Near 0 they are 2^-31 apart, so test for a rare event with `u < probability`.
template <class Words>
HWY_INLINE auto to_uniform(Words words) {
  const hn::RebindToFloat<hn::DFromV<Words>> d;
  const auto whole = hn::ConvertTo(d, hn::BitCast(hn::RebindToSigned<decltype(d)>(), hn::ShiftRight<1>(words)));
  return hn::Min((whole + hn::Set(d, 0.5F)) * hn::Set(d, 0x1p-31F), hn::Set(d, 1 - 0x1p-24F));
}

/// constant + linear × x + …, without fusing. Terms are taken in pairs, which halves the wait for each result.
template <class Floats, class... Rest>
HWY_INLINE Floats polynomial(Floats x, float constant, float linear, Rest... rest) {
  const hn::DFromV<Floats> d;
  const Floats pair = hn::Set(d, constant) + x * hn::Set(d, linear);
  if constexpr (sizeof...(rest) == 0) {
    return pair;
  } else if constexpr (sizeof...(rest) == 1) {
    return pair + x * x * hn::Set(d, rest...);
  } else {
    return pair + x * x * polynomial(x, rest...);
  }
}

/// ln((1 + s) / (1 - s)), for |s| up to 1/3.
template <class Floats>
HWY_INLINE Floats log_ratio(Floats s) {
  return s * polynomial(s * s, 2.0F, 2.0F / 3, 2.0F / 5, 2.0F / 7, 2.0F / 9, 2.0F / 11, 2.0F / 13);
}

/// ln(x), for positive normal floats. Highway's own fuses where it can.
template <class Floats>
HWY_INLINE Floats natural_log(Floats x) {
  const hn::DFromV<Floats> d;
  const hn::RebindToSigned<decltype(d)> ints;
  const auto bits = hn::BitCast(ints, x);
  const auto exponent = hn::ShiftRight<23>(bits - hn::Set(ints, 0x3F3504F3));  // The bits of √½.
  const Floats rest = hn::BitCast(d, bits - hn::ShiftLeft<23>(exponent));
  const Floats one = hn::Set(d, 1.0F);
  return hn::ConvertTo(d, exponent) * hn::Set(d, std::numbers::ln2_v<float>) + log_ratio((rest - one) / (rest + one));
}

/// The standard normal value below which a share `u` lies, within ±5.3, by Giles's inverse error function (2011).
template <class Floats>
HWY_INLINE Floats to_normal(Floats u) {
  const hn::DFromV<Floats> d;
  const Floats one = hn::Set(d, 1.0F);
  const Floats twice = hn::Max(u + u, hn::Set(d, 0x1p-23F));
  const Floats w = hn::Neg(natural_log(twice * (one + one - twice)));
  Floats scale = polynomial(w - hn::Set(d, 2.5F), 1.50140941F, 0.246640727F, -0.00417768164F, -0.00125372503F,
                            0.00021858087F, -4.39150654e-06F, -3.5233877e-06F, 3.43273939e-07F, 2.81022636e-08F);
  const auto in_tail = w >= hn::Set(d, 5.0F);
  if (!hn::AllFalse(d, in_tail)) {
    const Floats far =
        polynomial(hn::Sqrt(hn::Abs(w)) - hn::Set(d, 3.0F), 2.83297682F, 1.00167406F, 0.00943887047F, -0.0076224613F,
                   0.00573950773F, -0.00367342844F, 0.00134934322F, 0.000100950558F, -0.000200214257F);
    scale = hn::IfThenElse(in_tail, far, scale);
  }
  return scale * (twice - one) * hn::Set(d, std::numbers::sqrt2_v<float>);
}

}  // namespace firebreak::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
