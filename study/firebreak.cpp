#include "study/firebreak.hpp"

#include "cluster/threads.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/text.hpp"
#include "study/flights/flight_study.hpp"
#include "study/flights/plan_text.hpp"
#include "study/flights/request.hpp"
#include "study/own_study.hpp"
#include "study/run.hpp"

namespace firebreak {
namespace {

/// The caller may use OpenMP too, so its own setting is put back.
class BorrowedThreads {
 public:
  explicit BorrowedThreads(std::optional<int> asked) {
    if (asked) require_between("threads", *asked, 1, 4096);
    set_thread_count(cluster::choose_threads(cluster::find_allowance(), asked).threads);
  }
  ~BorrowedThreads() { set_thread_count(before_); }
  BorrowedThreads(const BorrowedThreads&) = delete;
  BorrowedThreads& operator=(const BorrowedThreads&) = delete;

 private:
  int before_ = thread_count();
};

flights::Question inner_question(const ClosureQuestion& asked) {
  flights::Request request{.scenario = {.preset = asked.preset, .origins = asked.origins}};
  if (!asked.world.empty()) request.world = asked.world;
  for (const auto& [name, value] : asked.parameters) {
    request.scenario.changes.emplace_back(&flights::find_parameter(name), value);
  }
  return flights::make_question(request);
}

ClosurePlan public_plan(const flights::Question& question, const flights::ScoredPlan& scored) {
  const flights::Score& score = scored.verdict.overall;
  ClosurePlan plan{.fitness = score.fitness,
                   .peak_reduction = score.peak_reduction,
                   .total_reduction = score.total_reduction,
                   .open_share = score.open_share,
                   .peak_infectious = score.peak_infectious,
                   .total_cases = score.total_cases,
                   .synthetic = question.world.synthetic};
  for (std::size_t group = 0; group < scored.plan.size(); ++group) {
    if (scored.plan[group].ever()) plan.closed.push_back(question.rules.grouping.codes[group]);
  }
  return plan;
}

Findings search_with(const Study& study, const SearchOptions& options) {
  const std::vector<std::string> algorithms{"memetic", "ga", "paper", "random"};
  const ga::Settings settings{.algorithm = algorithms[choose("algorithm", options.algorithm, algorithms)],
                              .seed = options.seed};
  const RunControl control{.limits = {.evaluations = options.max_evaluations,
                                      .generations = options.generations,
                                      .seconds = options.time_limit},
                           .file = options.run_file,
                           .if_exists = RunControl::IfExists::resume};
  Findings findings = run_study(study, settings, control).findings;
  if (findings.leaders.empty()) throw Error("the search ended before its first evaluation; raise its limits");
  return findings;
}

}  // namespace

inline namespace v1 {

std::vector<ClosurePlan> evaluate(const ClosureQuestion& question, const std::vector<std::vector<std::string>>& plans,
                                  std::optional<int> threads) {
  const BorrowedThreads borrowed(threads);
  const flights::Question inner = inner_question(question);
  std::vector<flights::Plan> parsed(plans.size(), flights::Plan(inner.rules.grouping.size()));
  for (std::size_t p = 0; p < plans.size(); ++p) {
    for (const std::string& country : plans[p]) {
      parsed[p][flights::find_in(inner.rules.grouping, country)] = flights::closed_for_good;
    }
  }
  const auto scored = flights::score_plans(inner, std::move(parsed), flights::Precision::float64);
  std::vector<ClosurePlan> results(plans.size());
  for (std::size_t p = 0; p < plans.size(); ++p) results[p] = public_plan(inner, scored[p]);
  return results;
}

ClosurePlan optimise(const ClosureQuestion& question, const SearchOptions& options) {
  const BorrowedThreads borrowed(options.threads);
  const flights::FlightStudy study(inner_question(question));
  return public_plan(study.question(), study.winner(search_with(study, options)));
}

BitSolution maximise(const BitProblem& problem, const SearchOptions& options) {
  const BorrowedThreads borrowed(options.threads);
  const Findings findings = search_with(OwnStudy(problem), options);
  return {to_bools(findings.leaders.front()), findings.leader_scores(0, 0), findings.evaluations};
}

}  // namespace v1
}  // namespace firebreak
