#include "study/routes/route_study.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace firebreak::routes {

RouteStudy::RouteStudy(Question question, std::vector<Method> rivals)
    : question_(std::move(question)), rivals_(std::move(rivals)), problem_(question_), rules_(question_) {}

RouteStudy::RouteStudy(const Record& record)
    : RouteStudy(restore_question(record), find_methods(record.get<std::vector<std::string>>("rivals"))) {}

Record RouteStudy::save() const {
  Record record = save_question(question_);
  record.set("model", std::string(model));
  std::vector<std::string> rivals(rivals_.size());
  std::ranges::transform(rivals_, rivals.begin(), name_of_method);
  record.set("rivals", std::move(rivals));
  return record;
}

ga::Space RouteStudy::space() const {
  std::vector<Bits> starts{shield_cities(question_)};
  for (const Method method : find_methods(method_names())) starts.push_back(choose_routes(question_, method));
  return {.genes = problem_.genes(),
          .repair = [this](Bits& plan, auto keep, Stream& stream) { rules_.repair(plan, keep, stream); },
          .starts = std::move(starts),
          .importance = route_importance(question_)};
}

const Trials& RouteStudy::trials(const Findings& findings) const {
  if (findings.leaders.empty()) throw InputError("the search has scored no plan yet; resume it");
  const Bits& winner = findings.leaders.front();
  if (winner.size() != problem_.genes()) throw InputError("the saved plan does not fit the saved network");
  if (trials_.empty() || trials_.back().cancelled != winner) {
    Trials trials = try_methods(question_, rivals_);
    trials.push_back(try_plan(question_, "search", winner));
    trials_ = std::move(trials);
  }
  return trials_;
}

Answer RouteStudy::conclude(const Findings& findings) const { return conclude_trials(question_, trials(findings)); }

std::string RouteStudy::report(const Findings& findings) const {
  return trials_page(question_, trials(findings), &findings);
}

}  // namespace firebreak::routes
