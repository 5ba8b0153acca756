#pragma once

#include <optional>
#include <string_view>

namespace firebreak {

/// The finite number that `text` is if `decimal_mark` is '.' or ','. The other mark, spaces or apostrophes may group
/// the thousands; there may be an exponent or a per cent sign.
std::optional<double> read_number(std::string_view text, char decimal_mark);

/// Whether `text` is how some program writes "no number": nothing, NA, NaN, \N, #N/A and the like.
bool means_no_number(std::string_view text);

}  // namespace firebreak
