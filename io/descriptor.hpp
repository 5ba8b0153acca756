#pragma once

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

namespace firebreak {

/// Owns a POSIX file descriptor. If the file could not be opened it is false, and errno says why.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const std::filesystem::path& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  int get() const { return number_; }

  struct stat status() const {
    struct stat found {};
    ::fstat(number_, &found);
    return found;
  }

  /// Whether `path` still names this file.
  bool is_at(const std::filesystem::path& path) const {
    const struct stat ours = status();
    struct stat named {};
    return ::stat(path.c_str(), &named) == 0 && named.st_dev == ours.st_dev && named.st_ino == ours.st_ino;
  }

 private:
  int number_ = -1;
};

}  // namespace firebreak
