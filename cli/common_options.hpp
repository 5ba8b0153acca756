#pragma once

#include "cli/options.hpp"

namespace firebreak::cli {

/// The options that every command takes.
struct CommonOptions {
  bool json = false;
  std::optional<int> threads;

  void declare(Options& options);
};

}  // namespace firebreak::cli
