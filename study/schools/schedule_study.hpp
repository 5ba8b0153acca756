#pragma once

#include "engine/schools/schedules.hpp"
#include "study/schools/verdict.hpp"
#include "study/study.hpp"

namespace firebreak::schools {

/// The search for a fixed schedule over districts × weeks.
class ScheduleStudy final : public Study {
 public:
  static constexpr const char* model = "schools";

  explicit ScheduleStudy(Question question) : problem_(std::move(question)) {}
  explicit ScheduleStudy(const Record& record) : ScheduleStudy(Question::restore(record)) {}

  Record save() const override;
  const Problem& problem() const override { return problem_; }
  ga::Space space() const override;
  Answer conclude(const Findings& findings) const override { return verdict(findings).answer(); }
  std::string report(const Findings& findings) const override { return verdict(findings).page(); }

  const Question& question() const { return problem_.model().question; }
  /// Throws InputError if nothing has been found yet.
  Schedule best(const Findings& findings) const;
  Verdict verdict(const Findings& findings) const;

 private:
  ScheduleProblem problem_;
};

/// The best of all schedules of one district without noise, judged with the question's noise.
Verdict exhaustive_verdict(const Question& question);

}  // namespace firebreak::schools
