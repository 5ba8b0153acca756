#include "core/notice.hpp"

#include <cstdio>
#include <string>

#include <fmt/core.h>

namespace firebreak {

void notice(std::string_view message) {
  // One write, so that threads and ranks do not mix their lines; a closed stream is no reason to stop the work.
  const std::string line = fmt::format("firebreak: {}\n", message);
  std::fwrite(line.data(), 1, line.size(), stderr);
}

}  // namespace firebreak
