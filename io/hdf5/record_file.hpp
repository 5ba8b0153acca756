#pragma once

#include <filesystem>

#include "core/record.hpp"

namespace firebreak::hdf5 {

/// Writes `record` as an HDF5 file: folders as groups, single values as attributes, arrays as datasets and bit strings
/// as rows of booleans. Whenever the process dies, `path` holds the old file or the new one, whole.
void write_record_file(const std::filesystem::path& path, const Record& record);

/// Throws InputError if the file is missing, damaged or not ours.
Record read_record_file(const std::filesystem::path& path);

}  // namespace firebreak::hdf5
