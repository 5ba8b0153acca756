#include "engine/flights/simulator.hpp"

#include <optional>

#include "core/parallel.hpp"
#include "engine/flights/lanes/lane_model.hpp"
#include "engine/flights/plan_space.hpp"
#include "engine/flights/simulation.hpp"

namespace firebreak::flights {
namespace {

class DoubleSimulator : public Simulator {
 public:
  explicit DoubleSimulator(const Question& question) : question_(question) {}

  void run(std::size_t scenario, std::span<const Plan> plans, std::span<Outcome> outcomes) const override {
    const Scenario& chosen = question_.scenarios[scenario];
    outcomes[0] = simulate(question_.world, chosen, airport_closures(plans[0], question_.rules.grouping, chosen));
  }

 private:
  const Question& question_;
};

class LaneSimulator : public Simulator {
 public:
  explicit LaneSimulator(const Question& question) : question_(question), models_(question.scenarios.size()) {
    const Grouping& grouping = question.rules.grouping;
    const auto network = std::make_shared<const LaneNetwork>(question.world, grouping.group_of, grouping.size());
    parallel_for(models_.size(), [&](std::size_t s) {
      models_[s].emplace(question.world, network, question.scenarios[s], question.cases);
    });
  }

  std::size_t lanes() const override { return LaneModel::lanes(); }

  void run(std::size_t scenario, std::span<const Plan> plans, std::span<Outcome> outcomes) const override {
    std::vector<GeneClosures> closures;
    for (const Plan& plan : plans) closures.push_back(dated(plan, question_.scenarios[scenario]));
    models_[scenario]->run(closures, outcomes);
  }

 private:
  const Question& question_;
  std::vector<std::optional<LaneModel>> models_;
};

}  // namespace

std::unique_ptr<Simulator> make_simulator(const Question& question, Precision precision) {
  question.check();
  if (precision == Precision::float64) return std::make_unique<DoubleSimulator>(question);
  return std::make_unique<LaneSimulator>(question);
}

}  // namespace firebreak::flights
