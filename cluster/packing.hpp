#pragma once

#include <string>
#include <string_view>

#include "core/record.hpp"

namespace firebreak::cluster {

/// A record as bytes, for another process of the same program.
std::string pack(const Record& record);
Record unpack(std::string_view bytes);

/// Values that are the same bit for bit, NaN included, give the same bytes.
std::string pack(const Record::Value& value);

}  // namespace firebreak::cluster
