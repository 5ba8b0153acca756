#pragma once

#include "engine/flights/scenario.hpp"

namespace firebreak::flights {

/// A Runge-Kutta step of SEIRS with its linear part multiplied out. Only the infections are not linear, so each stage
/// needs just its S and its I, and the result is a weighted sum of the start and the four stages' infections.
///
/// A name reads "what_from-what". `a1` to `a4` are the stages' contact × S × I, with each stage's I scaled so that the
/// starting I has weight 1.
template <class T>
struct StepWeights {
  T s2_r, s2_a1, i2_e;
  T s3_r, s3_i, s3_a2, i3_e, i3_a1;
  T s4_r, s4_i, s4_e, s4_a3, i4_e, i4_a1, i4_a2;
  T de_e, de_a1, de_a2, de_a3, de_a4;
  T di_i, di_e, di_a1, di_a2, di_a3;
  T dr_r, dr_i, dr_e, dr_a1, dr_a2;
  T new_a1, new_a2, new_a3, new_a4;
};

/// For one of the scenario's substeps.
StepWeights<float> step_weights(const Scenario& scenario);

}  // namespace firebreak::flights
