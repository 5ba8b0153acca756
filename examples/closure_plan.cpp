// Finds which countries should close their airports, and compares that with closing only China.

#include <firebreak/firebreak.hpp>
#include <iostream>

void print(const firebreak::ClosurePlan& plan) {
  std::cout << "Close";
  for (const std::string& country : plan.closed) std::cout << ' ' << country;
  std::cout << "\n  peak " << 100 * plan.peak_reduction << " % lower, " << 100 * plan.open_share
            << " % of airports open, fitness " << plan.fitness << '\n';
}

int main() {
  try {
    const firebreak::ClosureQuestion question{.preset = "decay", .parameters = {{"close_day", 3}}};

    const firebreak::ClosurePlan best = firebreak::optimise(question, {.seed = 1, .max_evaluations = 2000});
    if (best.synthetic) std::cout << "This world is synthetic; 'firebreak data fetch' gets the real one.\n";
    print(best);
    print(firebreak::evaluate(question, {{"China"}}).front());
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
