#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

#include "core/error.hpp"

/// Each target defines this. It may throw InputError; anything else is a fault.
void fuzz(const std::string& bytes);

// NOLINTNEXTLINE(misc-definitions-in-headers): each program includes this once.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    fuzz(std::string(data, data + size));
  } catch (const firebreak::InputError&) {
    return 0;
  }
  return 0;
}

inline void insist(bool holds) {
  if (!holds) std::abort();
}

/// Two files in one input, parted by a form feed.
inline std::pair<std::string, std::string> two_files(const std::string& bytes) {
  const std::size_t feed = bytes.find('\f');
  return {bytes.substr(0, feed), feed == std::string::npos ? "" : bytes.substr(feed + 1)};
}

/// For readers that take a path.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& bytes) { insist(write(number_, bytes.data(), bytes.size()) >= 0); }
  ~MemoryFile() { close(number_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  std::string path() const { return "/proc/self/fd/" + std::to_string(number_); }

 private:
  int number_ = memfd_create("fuzz", 0);
};
