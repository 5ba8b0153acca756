#include "study/flights/evaluation.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "engine/flights/simulation.hpp"
#include "study/flights/flight_study.hpp"
#include "study/flights/plan_answer.hpp"
#include "study/flights/plan_text.hpp"
#include "study/worlds.hpp"

namespace firebreak::flights {
namespace {

/// The kernel's plans are fixed beforehand, so this rule runs in double precision. An airport that ever closes counts
/// as closed.
std::vector<ScoredPlan> score_threshold_rule(const Question& question, Plan plan, double threshold) {
  if (question.scenarios.size() > 1 || question.stochastic_runs > 0) {
    throw InputError("--threshold closes other airports in every run; use it with one scenario, without --stochastic");
  }
  const Scenario& scenario = question.scenarios.front();
  Closures closures = airport_closures(plan, question.rules.grouping, scenario);
  closures.threshold = threshold;
  const Outcome outcome = simulate(question.world, scenario, closures, [&](const Day& day) {
    for (std::size_t i = 0; i < day.open.size(); ++i) {
      if (day.open[i] == 0) plan[question.rules.grouping.group_of[i]] = closed_for_good;
    }
  });
  const Outcome unmitigated = simulate(question.world, scenario);
  const Score score = judge(outcome, unmitigated, PlanSpace(question.rules).open_share(plan, {}), question.cases);
  const Score nothing = judge(unmitigated, unmitigated, 1, question.cases);
  return {{plan, {score, {score}}}, {Plan(plan.size()), {nothing, {nothing}}}};
}

}  // namespace

void apply_rule(const ClosingRule& rule, Question& question, Plan& plan) {
  if (rule.close_all) std::ranges::fill(plan, closed_for_good);
  if (!rule.top_share && !rule.threshold) return;
  const Grouping airports = group_by(question.world, "airport");
  const Closures ruled = rule_closures(rule, question.world, question.scenarios.front());
  Plan by_airport(airports.size());
  for (std::size_t i = 0; i < airports.size(); ++i) {
    by_airport[airports.group_of[i]] =
        ruled.airports[i].ever() ? closed_for_good : plan[question.rules.grouping.group_of[i]];
  }
  question.rules.grouping = airports;
  plan = by_airport;
}

Answer evaluate_plan(Question question, Plan plan, const ClosingRule& rule, Precision precision) {
  apply_rule(rule, question, plan);
  const std::vector<ScoredPlan> scored =
      rule.threshold ? score_threshold_rule(question, plan, *rule.threshold) : score_plans(question, {plan}, precision);
  Answer answer = plan_answer(question, scored.front(), scored.back());
  if (rule.given()) {
    answer.json["rule"] = rule.describe();
    answer.text = fmt::format("The rule closes {}.\n{}", rule.describe(), answer.text);
  }
  mark_world(question.world, answer);
  return answer;
}

Answer evaluate_table(const Question& question, const std::filesystem::path& file, Precision precision) {
  std::vector<Plan> plans;
  std::vector<std::string> names;
  for (NamedPlan& named : read_plans(file, question)) {
    plans.push_back(std::move(named.plan));
    names.push_back(std::move(named.name));
  }
  std::vector<ScoredPlan> scored = score_plans(question, std::move(plans), precision);
  scored.pop_back();
  Answer answer{{{"plans", Json::array()}}};
  for (std::size_t p = 0; p < scored.size(); ++p) {
    Json& entry = answer.json["plans"].emplace_back(plan_json(question, scored[p]));
    if (names[p].empty()) {
      names[p] = std::to_string(p + 1);
    } else {
      entry["name"] = names[p];
    }
  }
  answer.text = fmt::format("{}\n\n{}", describe_question(question), plans_sheet(question, names, scored).to_text());
  mark_world(question.world, answer);
  return answer;
}

}  // namespace firebreak::flights
