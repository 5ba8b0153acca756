#pragma once

#include <string_view>

namespace firebreak {

/// The program's version, such as "1.2.3".
std::string_view version();

}  // namespace firebreak
