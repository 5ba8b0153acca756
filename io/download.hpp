#pragma once

#include <filesystem>
#include <string>

// These run curl and sha256sum. Linking to their libraries would slow the start of every command for the sake of one.

namespace firebreak {

/// In hexadecimal. Throws Error.
std::string sha256_of(const std::filesystem::path& file);

/// Gives up when the server has been silent for `patience_seconds`, and leaves `file` as it was unless what arrives
/// has the checksum. Throws Error.
void download(const std::string& address, const std::string& sha256, int patience_seconds,
              const std::filesystem::path& file);

}  // namespace firebreak
