#include <algorithm>

#include "study/flights/report/sections.hpp"
#include "study/page_sections.hpp"

namespace firebreak::flights {
namespace {

/// The weightiest scenario, or where the aim is a bad case, the worst.
std::size_t featured_scenario(const Question& question, const Verdict& verdict) {
  if (question.aim == Aim::mean) return std::ranges::max_element(question.weights) - question.weights.begin();
  return std::ranges::min_element(verdict.scenarios, {}, &Score::fitness) - verdict.scenarios.begin();
}

}  // namespace

std::string FlightStudy::report(const Findings& findings) const {
  const Winner best = winner(findings);
  const Subject subject{*this, question_, findings, best, featured_scenario(question_, best.verdict), Atlas(question_)};

  html::Page page = answer_page(subject);
  add_front(page, subject);
  add_scenarios(page, subject);
  add_chance(page, subject);
  add_epidemic(page, subject);
  add_countries(page, subject);
  add_reasons(page, subject);
  add_search_section(page, findings);
  add_settings(page, question_);
  add_limits(page, question_);
  add_world_credits(page, question_.world);
  return page.html();
}

}  // namespace firebreak::flights
