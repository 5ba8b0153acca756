#include "engine/flights/lanes/step_weights.hpp"

#include <array>

#include <Eigen/Core>

namespace firebreak::flights {

// Runs the classical method on symbols: a compartment is a row of weights on (S, E, I, R, a1, a2, a3, a4).
StepWeights<float> step_weights(const Scenario& scenario) {
  enum Symbol { S, E, I, R, A1, A2, A3, A4 };
  using Sum = Eigen::Matrix<double, 1, 8>;
  using State = Eigen::Matrix<double, 4, 8>;
  const double h = 1.0 / scenario.substeps();
  constexpr std::array advance{0.5, 0.5, 1.0};
  constexpr std::array share{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

  std::array<State, 4> stage{State::Identity()};
  State change = State::Zero();
  Sum infections = Sum::Zero();
  for (int k = 0; k < 4; ++k) {
    const State& x = stage[k];
    const Sum infected = x(I, I) * Sum::Unit(A1 + k);
    State slope;
    slope.row(S) = scenario.waning_rate * x.row(R) - infected;
    slope.row(E) = infected - scenario.incubation_rate * x.row(E);
    slope.row(I) = scenario.incubation_rate * x.row(E) - scenario.recovery_rate * x.row(I);
    slope.row(R) = scenario.recovery_rate * x.row(I) - scenario.waning_rate * x.row(R);
    change += h * share[k] * slope;
    infections += h * share[k] * infected;
    if (k < 3) stage[k + 1] = State::Identity() + h * advance[k] * slope;
  }

  const auto s = [&](int k, Symbol from) { return static_cast<float>(stage[k - 1](S, from)); };
  const auto i = [&](int k, Symbol from) { return static_cast<float>(stage[k - 1](I, from) / stage[k - 1](I, I)); };
  const auto d = [&](Symbol of, Symbol from) { return static_cast<float>(change(of, from)); };
  const auto n = [&](Symbol from) { return static_cast<float>(infections(from)); };
  // clang-format off
  return {s(2, R), s(2, A1), i(2, E),
          s(3, R), s(3, I), s(3, A2), i(3, E), i(3, A1),
          s(4, R), s(4, I), s(4, E), s(4, A3), i(4, E), i(4, A1), i(4, A2),
          d(E, E), d(E, A1), d(E, A2), d(E, A3), d(E, A4),
          d(I, I), d(I, E), d(I, A1), d(I, A2), d(I, A3),
          d(R, R), d(R, I), d(R, E), d(R, A1), d(R, A2),
          n(A1), n(A2), n(A3), n(A4)};
  // clang-format on
}

}  // namespace firebreak::flights
