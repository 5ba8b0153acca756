#include <doctest/doctest.h>

#include "core/error.hpp"
#include "engine/flights/closure_problem.hpp"
#include "tests/flights/random_cases.hpp"

namespace firebreak::flights {
namespace {

Rules three_groups() { return {.grouping = group_labelled("group", {"a", "b", "b", "c"})}; }

TEST_CASE("closures cost their share of the airport-days") {
  const PlanSpace space(three_groups());
  const Scenario scenario{.days = 110, .close_day = 10};
  CHECK(space.open_share({{}, {}, {}}, scenario) == 1);
  CHECK(space.open_share(Plan(3, closed_for_good), scenario) == 0);
  CHECK(space.open_share({{}, closed_for_good, {}}, scenario) == 0.5);
  CHECK(space.open_share({{20, 60}, {}, {}}, scenario) == doctest::Approx(0.9));

  Rules by_people = three_groups();
  by_people.cost = {70, 10, 10, 10};
  CHECK(PlanSpace(by_people).open_share({closed_for_good, {}, {}}, scenario) == doctest::Approx(0.3));
}

TEST_CASE("a repaired genome obeys the rules, is the only one of its plan, and stays as it is") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Stream stream(seed);
    Rules rules = cases::random_question(seed % 4).rules;
    rules.keep_open = {1};
    rules.keep_closed = {8};
    rules.max_closed_share = 0.3 + 0.7 * stream.uniform();
    rules.max_closed = 1 + stream.below(8);
    if (stream.chance(0.5)) rules.close_days = {8, 12, 20};
    if (stream.chance(0.5)) rules.reopen_days = {15, 30};
    const PlanSpace space(rules);
    Bits genome = stream.bits(space.genes());
    space.repair(genome, stream.below(space.genes()), stream);
    const Plan plan = space.decode(genome);
    CHECK(space.allows(plan));
    CHECK(space.encode(plan) == genome);
    Bits again = genome;
    space.repair(again, std::nullopt, stream);
    CHECK(again == genome);
  }
}

TEST_CASE("under a cap, a flip becomes a swap") {
  Rules rules = three_groups();
  rules.max_closed = 1;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Stream stream(seed);
    Bits genome = Bits::parse("101");
    PlanSpace(rules).repair(genome, 2, stream);
    CHECK(genome.to_string() == "001");
  }
}

TEST_CASE("rules that cannot be met are refused") {
  Rules rules = three_groups();
  rules.keep_closed = {1};
  rules.max_closed_share = 0.4;
  CHECK_THROWS_WITH_AS(PlanSpace{rules}, doctest::Contains("--keep-closed"), InputError);
  Question question = cases::random_question(0);
  question.rules.keep_open = question.rules.keep_closed = {2};
  CHECK_THROWS_WITH_AS(question.check(), doctest::Contains("C02"), InputError);
}

TEST_CASE("the aims weigh the scenarios as they say") {
  const std::vector<Score> scores{{.fitness = 0.4}, {.fitness = 0.1}, {.fitness = 0.2}, {.fitness = -1}};
  const std::vector<double> weights{15, 1, 4, 0};
  CHECK(combine(scores, weights, Aim::mean).fitness == doctest::Approx(0.345));
  CHECK(combine(scores, weights, Aim::worst).fitness == 0.1);
  CHECK(combine(scores, weights, Aim::worst_tenth).fitness == doctest::Approx(0.15));
  CHECK(combine(scores, {}, Aim::worst).fitness == -1);
}

TEST_CASE("a saved question is restored whole") {
  Question question = cases::random_question(2);
  Stream stream(2);
  question.scenarios.resize(12);
  for (Scenario& scenario : question.scenarios) scenario = cases::random_scenario(stream);
  question.aim = Aim::worst_tenth;
  question.rules.keep_closed = {3};
  question.rules.max_closed = 5;
  question.rules.reopen_days = {20, 30};
  const Question restored = restore_question(save_question(question));
  CHECK(restored.rules.max_closed == 5);
  const std::vector<Bits> genomes{stream.bits(PlanSpace(question.rules).genes())};
  CHECK(score_all(ClosureProblem(restored, Precision::float32), genomes) ==
        score_all(ClosureProblem(question, Precision::float32), genomes));
}

}  // namespace
}  // namespace firebreak::flights
