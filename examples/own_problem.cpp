// Gives the search a problem that has nothing to do with epidemics: which items to pack in a knapsack.

#include <array>
#include <firebreak/firebreak.hpp>
#include <iostream>

constexpr std::array weights{12, 7, 11, 8, 9, 6, 14, 5, 10, 13, 4, 15, 3, 16, 17, 2};
constexpr std::array values{24, 13, 23, 15, 16, 11, 30, 8, 21, 25, 9, 29, 4, 33, 35, 3};
constexpr int capacity = 50;

// A load that is too heavy scores below any that fits, and the lower the heavier it is.
double worth(const std::vector<bool>& packed) {
  int weight = 0;
  int value = 0;
  for (std::size_t item = 0; item < packed.size(); ++item) {
    weight += packed[item] ? weights[item] : 0;
    value += packed[item] ? values[item] : 0;
  }
  return weight <= capacity ? value : capacity - weight;
}

int main() {
  const firebreak::BitSolution best =
      firebreak::maximise({.bits = weights.size(), .fitness = worth, .name = "knapsack"},
                          {.max_evaluations = 5000, .threads = 2, .run_file = "knapsack.h5"});
  std::cout << "Pack items";
  for (std::size_t item = 0; item < best.bits.size(); ++item) {
    if (best.bits[item]) std::cout << ' ' << item;
  }
  std::cout << ", worth " << best.fitness << '\n';
}
