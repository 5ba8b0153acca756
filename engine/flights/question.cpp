#include "engine/flights/question.hpp"

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "core/text.hpp"

namespace firebreak::flights {
namespace {

constexpr double most_stochastic_runs = 1'000'000;
constexpr double largest_weight = 1e300;

void check_weights(const std::string& name, const std::vector<double>& weights, std::size_t count) {
  if (weights.empty()) return;
  if (weights.size() != count) throw InputError("there are {} values of {}, not {}", weights.size(), name, count);
  for (const double weight : weights) require_between(name, weight, 0, largest_weight);
  if (std::ranges::max(weights) == 0) throw InputError("{} is 0 throughout; give at least one a value above 0", name);
}

void check_days(const Rules& rules, const std::vector<Scenario>& scenarios) {
  const int first = std::ranges::min(scenarios, {}, &Scenario::close_day).close_day;
  const int last = std::ranges::max(scenarios, {}, &Scenario::days).days - 1;
  for (const int day : rules.close_days) require_between("a day of --close-days", day, first, last);
  for (const int day : rules.reopen_days) require_between("a day of --reopen-days", day, first + 1, last);
  for (const auto* days : {&rules.close_days, &rules.reopen_days}) {
    if (std::ranges::adjacent_find(*days, std::greater_equal{}) != days->end()) {
      throw InputError("the days on which to close or reopen are out of order; list each once, the earliest first");
    }
  }
}

void check_pins(const Rules& rules) {
  for (const auto* groups : {&rules.keep_open, &rules.keep_closed}) {
    for (const std::size_t group : *groups) {
      if (group >= rules.grouping.size()) throw InputError("there is no group {} to keep open or closed", group);
    }
  }
  for (const std::size_t group : rules.keep_open) {
    if (std::ranges::count(rules.keep_closed, group) > 0) {
      throw InputError("{} is to be kept both open and closed; choose one", rules.grouping.codes[group]);
    }
  }
}

template <class To, class From>
std::vector<To> converted(const std::vector<From>& values) {
  return {values.begin(), values.end()};
}

std::string scenario_folder(std::size_t index) { return fmt::format("scenarios/{}", index); }

Record save_rules(const Rules& rules) {
  Record record;
  record.set("genes", rules.grouping.kind);
  record.set("groups", rules.grouping.codes);
  record.set("group_of_airport", converted<std::int64_t>(rules.grouping.group_of));
  record.set("cost_name", rules.cost_name);
  record.set("cost", rules.cost);
  record.set("keep_open", converted<std::int64_t>(rules.keep_open));
  record.set("keep_closed", converted<std::int64_t>(rules.keep_closed));
  record.set("max_closed_share", rules.max_closed_share);
  if (rules.max_closed) record.set("max_closed", std::int64_t{*rules.max_closed});
  record.set("close_days", converted<std::int64_t>(rules.close_days));
  record.set("reopen_days", converted<std::int64_t>(rules.reopen_days));
  return record;
}

Rules restore_rules(const Record& record) {
  const auto wholes = [&](const char* name) { return record.get<std::vector<std::int64_t>>(name); };
  return {.grouping = {record.get<std::string>("genes"), record.get<std::vector<std::string>>("groups"),
                       converted<std::uint32_t>(wholes("group_of_airport"))},
          .cost_name = record.get<std::string>("cost_name"),
          .cost = record.get<std::vector<double>>("cost"),
          .keep_open = converted<std::size_t>(wholes("keep_open")),
          .keep_closed = converted<std::size_t>(wholes("keep_closed")),
          .max_closed_share = record.get<double>("max_closed_share"),
          .max_closed =
              record.has("max_closed") ? std::optional<int>(record.get<std::int64_t>("max_closed")) : std::nullopt,
          .close_days = converted<int>(wholes("close_days")),
          .reopen_days = converted<int>(wholes("reopen_days"))};
}

}  // namespace

std::vector<std::string> aim_names() { return {"mean", "worst", "worst-tenth"}; }
std::vector<std::string> case_count_names() { return {"peak-recovered", "infections"}; }

void Question::check() const {
  require_between("the number of scenarios", static_cast<double>(scenarios.size()), 1, most_scenarios);
  for (const Scenario& scenario : scenarios) scenario.check();
  check_weights("the scenarios' weight", weights, scenarios.size());
  check_weights("the airports' cost", rules.cost, world.airports.size());
  const auto& group_of = rules.grouping.group_of;
  if (group_of.empty() || group_of.size() != world.airports.size() ||
      std::ranges::max(group_of) >= rules.grouping.size()) {
    throw InputError("the grouping does not fit the world's airports");
  }
  check_pins(rules);
  check_days(rules, scenarios);
  require_between("--max-closed-share", rules.max_closed_share, 0, 1);
  require_between("--max-closed", rules.max_closed.value_or(0), 0, std::numeric_limits<int>::max());
  require_between("--stochastic", stochastic_runs, 0, most_stochastic_runs);
}

Question plain_question(World world, Scenario scenario) {
  if (scenario.origins.empty()) scenario.origins = {world.default_origin};
  Rules rules{.grouping = group_by(world)};
  return {.world = std::move(world), .scenarios = {std::move(scenario)}, .rules = std::move(rules)};
}

Record save_question(const Question& question) {
  Record record;
  record.nest("world", save_world(question.world));
  for (std::size_t s = 0; s < question.scenarios.size(); ++s) {
    record.nest(scenario_folder(s), save_scenario(question.scenarios[s]));
  }
  record.set("scenarios/weights", question.weights);
  record.set("aim", aim_names()[static_cast<std::size_t>(question.aim)]);
  record.set("cases", case_count_names()[static_cast<std::size_t>(question.cases)]);
  record.nest("rules", save_rules(question.rules));
  record.set("stochastic_runs", std::int64_t{question.stochastic_runs});
  record.set("stochastic_seed", static_cast<std::int64_t>(question.stochastic_seed));
  return record;
}

Question restore_question(const Record& record) {
  Question question{
      .world = restore_world(record.part("world")),
      .weights = record.get<std::vector<double>>("scenarios/weights"),
      .aim = static_cast<Aim>(choose("aim", record.get<std::string>("aim"), aim_names())),
      .cases = static_cast<CaseCount>(choose("case count", record.get<std::string>("cases"), case_count_names())),
      .rules = restore_rules(record.part("rules")),
      .stochastic_runs = static_cast<int>(record.get<std::int64_t>("stochastic_runs")),
      .stochastic_seed = static_cast<std::uint64_t>(record.get<std::int64_t>("stochastic_seed"))};
  for (std::size_t s = 0; record.has(scenario_folder(s) + "/origins"); ++s) {
    question.scenarios.push_back(restore_scenario(record.part(scenario_folder(s))));
  }
  question.check();
  return question;
}

}  // namespace firebreak::flights
