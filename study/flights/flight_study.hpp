#pragma once

#include <memory>

#include "engine/flights/closure_problem.hpp"
#include "study/study.hpp"

namespace firebreak::flights {

struct ScoredPlan {
  Plan plan;
  Verdict verdict;
};

/// The search for a closure plan.
class FlightStudy : public Study {
 public:
  /// The search tries the `warm_starts` first.
  explicit FlightStudy(Question question, std::vector<Plan> warm_starts = {});
  /// Throws InputError if `record` is of another model.
  explicit FlightStudy(const Record& record);
  FlightStudy(const FlightStudy&) = delete;
  FlightStudy& operator=(const FlightStudy&) = delete;

  Record save() const override;
  const ClosureProblem& problem() const override;
  ga::Space space() const override;
  Answer conclude(const Findings& findings) const override;
  std::string report(const Findings& findings) const override;

  const Question& question() const { return question_; }

  /// Scores plans as they are reported: in double precision, or on fresh stochastic runs.
  const ClosureProblem& referee() const;

  /// The best plan found, without the closures that gain nothing, scored by the referee.
  ScoredPlan winner(const Findings& findings) const;

  /// The plans of a Pareto search's front, from the most open to the least; nothing for another search.
  std::vector<ScoredPlan> front(const Findings& findings) const;

 private:
  Question question_;
  std::vector<Plan> warm_starts_;
  // Built when first needed: reading a run should not wait for a model that it may not use.
  mutable std::unique_ptr<ClosureProblem> problem_;
  mutable std::unique_ptr<ClosureProblem> referee_;
};

}  // namespace firebreak::flights
