#pragma once

#include "study/flights/request.hpp"

namespace firebreak::flights {

/// Gives `question`, which has its world, the scenarios and weights that `ensemble` makes from `base`.
void add_scenarios(const ScenarioRequest& base, const EnsembleRequest& ensemble, Question& question);

}  // namespace firebreak::flights
