#pragma once

#include "engine/flights/lanes/lane_model.hpp"

// The kernels behind LaneModel. Each call goes to the instruction set in use.
namespace firebreak::flights {

std::size_t kernel_lanes();

/// The table LaneScenario::isolated.
std::vector<float> simulate_isolation(const LaneNetwork& network, const LaneScenario& scenario);

void simulate_lanes(const LaneNetwork& network, const LaneScenario& scenario, std::span<const GeneClosures> plans,
                    std::span<Outcome> outcomes);

}  // namespace firebreak::flights
