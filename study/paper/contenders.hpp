#pragma once

#include <filesystem>

#include "study/flights/request.hpp"
#include "study/paper/comparison.hpp"

namespace firebreak::flights {

/// A comparison in users' words and files. Whatever it leaves unsaid of the world and the scenario comes from the first
/// run, if there is one.
struct ComparisonRequest {
  Request base{.scenario = {.preset = ""}};
  std::vector<std::string> presets;  ///< Instead of the base's one.
  std::vector<int> close_days;       ///< By default the base's, if it names one; else 1 to 5 and those of the runs.
  std::vector<std::filesystem::path> runs;
  /// Each has a `closed` column and a plan in each row, or else a territory in each row and a column of 0 and 1 for
  /// each closing day.
  std::vector<std::filesystem::path> tables;
  bool own_day = false;  ///< Judge a run's plan only on the closing day that it was found for.
};

/// Reads the files, fills in the scenarios, closing days and plans of `settings`, and returns their world.
/// Throws InputError.
World gather_contenders(const ComparisonRequest& request, ComparisonSettings& settings);

}  // namespace firebreak::flights
