#pragma once

#include <string_view>

namespace firebreak {

/// Tells the user something on standard error, which leaves standard output to the result.
void notice(std::string_view message);

}  // namespace firebreak
