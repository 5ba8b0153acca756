#pragma once

#include "io/descriptor.hpp"

namespace firebreak::hdf5 {

/// HDF5 trusts what it reads, so our files start with a seal: a line of text with their size and CRC-32, in the user
/// block that HDF5 skips.
inline constexpr std::size_t seal_bytes = 512;

/// Returns false, with errno set, if the file cannot be read or written.
bool write_seal(const Descriptor& file);

/// Whether it starts as one of our HDF5 files does, whole or not.
bool has_seal(const std::filesystem::path& path);

/// Throws InputError unless every bit of the file is as it was sealed; for a large file, Interrupted if asked to.
void verify_seal(const std::filesystem::path& path);

}  // namespace firebreak::hdf5
