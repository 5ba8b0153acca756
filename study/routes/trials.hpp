#pragma once

#include <string>
#include <vector>

#include "engine/network/graph.hpp"
#include "engine/routes/epidemic.hpp"
#include "engine/routes/methods.hpp"
#include "io/sheet.hpp"
#include "study/answer.hpp"

namespace firebreak {
struct Findings;
}

namespace firebreak::routes {

/// A method's plan, the epidemic under it, and the network that it leaves.
struct Trial {
  std::string method;
  Bits cancelled;
  Judgement judgement;
  double clustering = 0;
  network::PathLengths paths;
};

/// The first is always that of cancelling nothing.
using Trials = std::vector<Trial>;

Trial try_plan(const Question& question, std::string method, const Bits& cancelled);
Trials try_methods(const Question& question, const std::vector<Method>& methods);

/// The one with the fewest infected, of those that cancel routes; without any, the first.
const Trial& best_trial(const Trials& trials);

/// A row for each trial.
Sheet trials_sheet(const Trials& trials);
/// A row for each cancelled route, the heaviest first.
Sheet cancelled_sheet(const Network& network, const Bits& cancelled);
/// The question in one sentence or two.
std::string describe(const Question& question);

Answer conclude_trials(const Question& question, const Trials& trials);
/// `findings` are those of the search, if there was one.
std::string trials_page(const Question& question, const Trials& trials, const Findings* findings = nullptr);

}  // namespace firebreak::routes
