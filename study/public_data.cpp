#include "study/public_data.hpp"

#include <cstdlib>
#include <vector>

#include "core/error.hpp"

namespace firebreak {

namespace fs = std::filesystem;

std::optional<fs::path> path_from_environment(const char* variable) {
  const char* value = std::getenv(variable);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

std::optional<fs::path> user_data_folder() {
  if (const auto data_home = path_from_environment("XDG_DATA_HOME")) return *data_home / "firebreak";
  if (const auto home = path_from_environment("HOME")) return *home / ".local/share/firebreak";
  return std::nullopt;
}

fs::path installed_data_folder() {
  std::error_code ignored;
  return fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() / "share/firebreak";
}

fs::path mirror_folder() { return path_from_environment("FIREBREAK_DATA_MIRROR").value_or("../shared/data"); }

std::optional<fs::path> find_public_data(std::string_view name) {
  std::vector<fs::path> folders{mirror_folder()};
  if (const auto own = user_data_folder()) folders.push_back(*own / "data");
  folders.push_back(installed_data_folder() / "data");
  for (const fs::path& folder : folders) {
    if (std::error_code ignored; fs::exists(folder / name, ignored)) return folder / name;
  }
  return std::nullopt;
}

fs::path require_public_data(std::string_view name) {
  if (auto found = find_public_data(name)) return *found;
  throw InputError("the public data ({}) is not on this machine; get it with 'firebreak data fetch'", name);
}

}  // namespace firebreak
