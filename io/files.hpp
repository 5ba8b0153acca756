#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace firebreak {

/// The bytes of a file or a pipe. Throws InputError if it cannot be read or holds more than `most_bytes`.
std::string read_file(const std::filesystem::path& file, std::size_t most_bytes = std::size_t{1} << 30);

/// Throws InputError unless `file` can be made or replaced.
void require_writable(const std::filesystem::path& file);

/// Throws InputError unless write_file() can be expected to succeed. Call it before the work whose result goes there.
void require_room_for_text(const std::filesystem::path& file);

/// Writes beside `file` and renames, so that a reader or a crash meets the old contents or the new, never a part.
/// A device or a pipe, such as /dev/stdout, is written in place. It never replaces a run, whatever its name.
/// Throws InputError for a bad path, else Error.
void write_file(const std::filesystem::path& file, std::string_view contents);

/// Makes a folder and its parents, if they are missing. Throws InputError.
void make_folder(const std::filesystem::path& folder);

/// A hidden name beside `path` that no other thread, process or machine will pick.
std::filesystem::path temporary_beside(const std::filesystem::path& path);

}  // namespace firebreak
