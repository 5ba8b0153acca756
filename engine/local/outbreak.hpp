#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/matrix.hpp"

namespace firebreak::local {

/// How many people are in each of a model's states: a column for each state, and a row for each day from day 0.
using Census = Matrix;

/// Sees the state of every person on each day from day 0.
using Watcher = std::function<void(std::span<const std::uint8_t> states)>;

/// The state of every person, and the census so far. All start in state 0.
class People {
 public:
  People(std::size_t count, std::size_t states, int days) : states_(count), counts_(states), census_(days + 1, states) {
    counts_[0] = static_cast<double>(count);
  }

  std::uint8_t operator[](std::size_t person) const { return states_[person]; }
  double count(std::uint8_t state) const { return counts_[state]; }
  const Census& census() const { return census_; }

  void set(std::size_t person, std::uint8_t state) {
    counts_[states_[person]] -= 1;
    counts_[state] += 1;
    states_[person] = state;
  }

  void end_day(int day, const Watcher& watch) {
    for (std::size_t state = 0; state < counts_.size(); ++state) census_(day, state) = counts_[state];
    if (watch) watch(states_);
  }

 private:
  std::vector<std::uint8_t> states_;
  std::vector<double> counts_;
  Census census_;
};

/// A person, and the day of their infection.
struct Case {
  std::uint32_t person;
  int day;
};

/// The most people in a lattice, or nodes in a graph.
constexpr int most_people = 100'000'000;
constexpr int most_days = 100'000;

}  // namespace firebreak::local
