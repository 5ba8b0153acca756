#include "io/runs/writer_lock.hpp"

#include <sys/file.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/files.hpp"
#include "io/hdf5/file.hpp"

namespace firebreak {
namespace {

constexpr std::time_t refresh_seconds = 10;
constexpr std::time_t stale_seconds = 90;

std::string this_host() {
  std::array<char, 256> name{};
  ::gethostname(name.data(), name.size() - 1);
  return name.data();
}

struct Holder {
  std::string host;
  pid_t process = 0;
};

Holder read_holder(const Descriptor& lock) {
  std::array<char, 512> text{};
  if (::pread(lock.get(), text.data(), text.size() - 1, 0) <= 0) return {};
  const std::vector<std::string> words = split(text.data(), " \n");
  if (words.size() != 2) return {};
  return {words[0], static_cast<pid_t>(std::strtol(words[1].c_str(), nullptr, 10))};
}

bool seems_alive(const Holder& holder, const Descriptor& lock) {
  if (holder.process <= 0) return false;
  if (holder.host == this_host()) return ::kill(holder.process, 0) == 0 || errno == EPERM;
  return std::time(nullptr) - lock.status().st_mtime < stale_seconds;
}

}  // namespace

WriterLock::WriterLock(const std::filesystem::path& file) : path_(hdf5::replaceable_file(file).string() + ".lock") {
  require_writable(file);
  const auto failure = [&](int cause) { return Error("cannot write {}: {}", path_.string(), std::strerror(cause)); };
  do {
    descriptor_ = Descriptor(path_, O_RDWR | O_CREAT | O_NOFOLLOW);
    if (!descriptor_) throw failure(errno);
    by_flock_ = ::flock(descriptor_.get(), LOCK_EX | LOCK_NB) == 0;
    const bool taken = !by_flock_ && errno == EWOULDBLOCK;
    const Holder holder = read_holder(descriptor_);
    if (taken || (!by_flock_ && seems_alive(holder, descriptor_))) {
      throw InputError(
          "{} is being written by {}; let that end, or choose another file", file.string(),
          holder.process > 0 ? fmt::format("process {} on {}", holder.process, holder.host) : "another process");
    }
  } while (!descriptor_.is_at(path_));  // The last holder removed it between our open and our flock.

  const std::string us = fmt::format("{} {}\n", this_host(), ::getpid());
  if (::ftruncate(descriptor_.get(), 0) != 0 || ::pwrite(descriptor_.get(), us.data(), us.size(), 0) < 0 ||
      (!by_flock_ && ::fsync(descriptor_.get()) != 0)) {
    const int cause = errno;
    ::unlink(path_.c_str());
    throw failure(cause);
  }
}

WriterLock::~WriterLock() {
  if (descriptor_.is_at(path_)) ::unlink(path_.c_str());
}

void WriterLock::refresh() {
  const std::time_t now = std::time(nullptr);
  if (by_flock_ || now - refreshed_ < refresh_seconds) return;
  ::futimens(descriptor_.get(), nullptr);
  refreshed_ = now;
}

}  // namespace firebreak
