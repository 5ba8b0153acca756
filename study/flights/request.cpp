#include "study/flights/request.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "study/flights/ensemble.hpp"
#include "study/flights/rules_input.hpp"
#include "study/worlds.hpp"

namespace firebreak::flights {

Scenario ScenarioRequest::resolve(const World& world) const {
  Scenario scenario = flights::preset(preset);
  for (const auto& [parameter, value] : changes) parameter->set(scenario, value);
  for (const std::string& typed : origins.empty() ? std::vector{world.default_origin} : origins) {
    const std::string& code = world.airports[find_airport(world, typed)].code;
    if (std::ranges::count(scenario.origins, code) == 0) scenario.origins.push_back(code);
  }
  return scenario;
}

Question make_question(const Request& request) {
  Question question{.world = load_world(request.world),
                    .aim = static_cast<Aim>(choose("aim", request.ensemble.aim, aim_names())),
                    .cases = static_cast<CaseCount>(choose("count of cases", request.cases, case_count_names())),
                    .stochastic_runs = request.stochastic_runs,
                    .stochastic_seed = request.stochastic_seed};
  add_scenarios(request.scenario, request.ensemble, question);
  RulesRequest rules = request.rules;
  if (!rules.cost_file && request.world) rules.cost_file = *request.world / "airports.csv";
  question.rules = make_rules(rules, question.world);
  question.check();
  return question;
}

}  // namespace firebreak::flights
