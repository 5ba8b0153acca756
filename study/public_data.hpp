#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace firebreak {

/// $XDG_DATA_HOME/firebreak, by default in ~/.local/share; nothing if neither variable is set.
std::optional<std::filesystem::path> user_data_folder();

/// PREFIX/share/firebreak for the running program PREFIX/bin/firebreak.
std::filesystem::path installed_data_folder();

/// $FIREBREAK_DATA_MIRROR, by default ../shared/data. It may not exist.
std::filesystem::path mirror_folder();

/// A file or folder of the public data, such as "great-britain/census.csv": in the mirror, else among the user's
/// data, else among the installed data.
std::optional<std::filesystem::path> find_public_data(std::string_view name);

/// The same, but throws InputError, which says how to get it.
std::filesystem::path require_public_data(std::string_view name);

/// The path in an environment variable, unless it is unset or empty.
std::optional<std::filesystem::path> path_from_environment(const char* variable);

}  // namespace firebreak
