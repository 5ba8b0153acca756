#pragma once

#include <string>

namespace firebreak {

/// A text file's `bytes` as UTF-8 without a mark, every line ending in '\n'. They may be UTF-8, UTF-16 or
/// Windows-1252, with any line ends. Throws InputError, which calls the file `name`, if they are not text.
std::string decode_text(std::string bytes, const std::string& name);

/// The start of a text that is too long to quote in a message, without its control characters.
std::string excerpt(std::string_view text);

}  // namespace firebreak
