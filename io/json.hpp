#pragma once

#include <nlohmann/json.hpp>

namespace firebreak {

/// Keys stay in the order in which they are set, so that the answer comes first.
using Json = nlohmann::ordered_json;

}  // namespace firebreak

// Compiled once, in json.cpp.
extern template class nlohmann::basic_json<nlohmann::ordered_map>;
