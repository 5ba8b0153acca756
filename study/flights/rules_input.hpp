#pragma once

#include "study/flights/request.hpp"

namespace firebreak::flights {

/// Reads the tables of groups and costs, and resolves the names. Throws InputError.
Rules make_rules(const RulesRequest& request, const World& world);

}  // namespace firebreak::flights
