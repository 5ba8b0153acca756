#include "io/config_file.hpp"

#include <algorithm>
#include <fstream>

#include "core/error.hpp"
#include "core/text.hpp"

namespace firebreak {

std::vector<ConfigEntry> read_config_file(const std::filesystem::path& file) {
  std::ifstream stream(file);
  if (!stream) throw InputError("cannot read {}; check the path", file.string());
  std::vector<ConfigEntry> entries;
  std::size_t number = 0;
  for (std::string line; std::getline(stream, line);) {
    ++number;
    const std::string_view text = trim(std::string_view(line).substr(0, line.find('#')));
    if (text.empty()) continue;
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) {
      throw InputError("{}, line {}: '{}' is not a setting; write key = value", file.string(), number, text);
    }
    std::string key = lower_case(trim(text.substr(0, equals)));
    std::ranges::replace(key, '_', '-');
    entries.push_back({key, std::string(trim(text.substr(equals + 1))), number});
  }
  return entries;
}

}  // namespace firebreak
