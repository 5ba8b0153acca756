#pragma once

#include <filesystem>

#include "study/schools/setup.hpp"
#include "study/schools/verdict.hpp"

namespace firebreak::schools {

/// For the region's districts: the policy of a training, the best schedule of a search, or a table of weeks.
/// Throws InputError.
Plan read_plan(const std::filesystem::path& file, const Region& region);

/// Gives a policy that many weeks. Throws InputError for a schedule that needs more.
void impose_budget(Plan& plan, int budget);

}  // namespace firebreak::schools
