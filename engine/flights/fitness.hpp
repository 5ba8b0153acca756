#pragma once

#include <array>

namespace firebreak::flights {

/// How bad an epidemic was, worldwide.
struct Outcome {
  double peak_infectious = 0;
  double peak_recovered = 0;
  double infections = 0;  ///< All of them: the first exposed and reinfections too.
};

/// What `total_cases` counts.
enum class CaseCount { peak_recovered, infections };

/// An outcome judged against that of closing nothing.
struct Score {
  double fitness = 0;
  double peak_reduction = 0;
  double total_reduction = 0;
  double open_share = 1;
  double peak_infectious = 0;
  double total_cases = 0;
};

struct ScoreField {
  const char* name;
  double Score::*member;
};

inline constexpr std::array<ScoreField, 6> score_fields{{{"fitness", &Score::fitness},
                                                         {"peak_reduction", &Score::peak_reduction},
                                                         {"total_reduction", &Score::total_reduction},
                                                         {"open_share", &Score::open_share},
                                                         {"peak_infectious", &Score::peak_infectious},
                                                         {"total_cases", &Score::total_cases}}};

double total_cases(const Outcome& outcome, CaseCount cases);

/// Peak reduction × total reduction × sin(π/2 × open share); negative if either reduction is.
double fitness(double peak_reduction, double total_reduction, double open_share);

/// Throws InputError, with an explanation, if nobody falls ill in `unmitigated`.
Score judge(const Outcome& outcome, const Outcome& unmitigated, double open_share,
            CaseCount cases = CaseCount::peak_recovered);

}  // namespace firebreak::flights
