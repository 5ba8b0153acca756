#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace firebreak {

/// A string of bits of a fixed length: a genome. Bit i is bit i % 64 of word i / 64; spare bits are zero.
class Bits {
 public:
  Bits() = default;
  explicit Bits(std::size_t size) : size_(size), words_(words_for(size)) {}
  Bits(std::size_t size, std::span<const std::uint64_t> words);
  /// From text such as "0110", bit 0 first.
  static Bits parse(std::string_view digits);

  static constexpr std::size_t words_for(std::size_t size) { return (size + 63) / 64; }

  std::size_t size() const { return size_; }
  std::span<const std::uint64_t> words() const { return words_; }

  bool operator[](std::size_t i) const { return ((words_[i / 64] >> (i % 64)) & 1U) != 0; }
  void flip(std::size_t i) { words_[i / 64] ^= std::uint64_t{1} << (i % 64); }
  void set(std::size_t i, bool value = true) {
    if ((*this)[i] != value) flip(i);
  }
  Bits flipped(std::size_t i) const;

  /// How many bits are set, and which.
  std::size_t count() const;
  std::vector<std::size_t> ones() const;
  /// In how many bits this differs from `other`, which has the same size.
  std::size_t distance(const Bits& other) const;

  /// The same on every machine.
  std::uint64_t hash() const;
  std::string to_string() const;

  friend auto operator<=>(const Bits&, const Bits&) = default;

 private:
  std::size_t size_ = 0;
  std::vector<std::uint64_t> words_;
};

struct BitsHash {
  std::size_t operator()(const Bits& bits) const { return bits.hash(); }
};

/// A one-to-one scramble in which every bit of the result depends on every bit of `x` (Stafford's Mix13).
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31);
}

}  // namespace firebreak
