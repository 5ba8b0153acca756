// Finds which countries should close their airports, and compares that with closing only the first of them.
// Usage: closure_plan [WORLD_FOLDER]

#include <firebreak/firebreak.hpp>
#include <iostream>

void print(const firebreak::ClosurePlan& plan) {
  std::cout << "Close";
  for (const std::string& country : plan.closed) std::cout << ' ' << country;
  std::cout << "\n  peak " << 100 * plan.peak_reduction << " % lower, " << 100 * plan.open_share
            << " % of airports open, fitness " << plan.fitness << '\n';
}

int main(int argc, char** argv) {
  try {
    const firebreak::ClosureQuestion question{.world = argc > 1 ? argv[1] : "", .parameters = {{"close_day", 3}}};

    const firebreak::ClosurePlan best = firebreak::optimise(question, {.seed = 1, .max_evaluations = 2000});
    if (best.synthetic) std::cout << "This world is synthetic; 'firebreak data fetch' gets the real one.\n";
    print(best);

    if (!best.closed.empty()) print(firebreak::evaluate(question, {{best.closed.front()}}).front());
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
