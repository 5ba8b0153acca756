#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "core/record.hpp"
#include "io/descriptor.hpp"

namespace firebreak::hdf5 {

/// Owns an HDF5 identifier of any kind.
class Handle {
 public:
  Handle() = default;
  explicit Handle(std::int64_t id) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() { close(); }

  operator std::int64_t() const { return id_; }
  /// Negative on failure.
  int close();

 private:
  std::int64_t id_ = -1;
};

/// An open HDF5 file. It takes no lock, so it disturbs nobody and works on any file system.
class File {
 public:
  /// For reading. Throws InputError unless the file's seal is whole.
  explicit File(const std::filesystem::path& path);
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  /// All that it holds, but for the `skipped` groups at its top.
  Record read(const std::vector<std::string>& skipped = {}) const;

  std::int64_t id() const { return file_; }
  const std::filesystem::path& path() const { return path_; }

  /// Passes on what an HDF5 call returned, or throws an error that names this file and the cause.
  std::int64_t check(std::int64_t result) const;
  Handle own(std::int64_t id) const { return Handle(check(id)); }
  /// A property list of the `kind` for making an object without a time stamp, so that equal data gives equal files.
  Handle timeless(std::int64_t kind) const;

 protected:
  File(std::filesystem::path path, bool writing);
  Handle access() const;
  [[noreturn]] void fail(const std::string& cause) const;

  Handle file_;

 private:
  std::filesystem::path path_;
  bool writing_;
};

/// The next version of a file, written beside it as NAME.part. HDF5 is not safe against a crash while it changes a
/// file, so we never change a published one.
class Draft : public File {
 public:
  explicit Draft(const std::filesystem::path& path);
  ~Draft();

  void write(const Record& record);
  /// Opens the group, and makes it and its parents if need be.
  Handle group(const std::string& name);
  /// Hands what has been written to the disk.
  void sync();
  /// Seals the draft and puts it in the file's place, atomically and durably. All its tables must be closed.
  void publish();

 private:
  std::filesystem::path target_;
  std::filesystem::path part_;
  Descriptor descriptor_;
};

/// The file that writing to `path` would replace, behind any link. Throws InputError if that is a device or a pipe.
std::filesystem::path replaceable_file(const std::filesystem::path& path);

}  // namespace firebreak::hdf5
