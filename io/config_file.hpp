#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace firebreak {

struct ConfigEntry {
  std::string key;  ///< In lower case, with dashes for underscores.
  std::string value;
  std::size_t line = 0;
};

/// The `key = value` lines of a file, without its comments.
std::vector<ConfigEntry> read_config_file(const std::filesystem::path& file);

}  // namespace firebreak
