#pragma once

#include "io/descriptor.hpp"

namespace firebreak {

/// The right to write a run file, held through NAME.lock: a lock on the file itself would shut h5py out.
///
/// The kernel frees a flock when its holder dies. Where there is no flock, the host and process named in the lock
/// file hold it for as long as they are seen to live.
class WriterLock {
 public:
  /// Throws InputError if another process holds it, or if the folder cannot be written.
  explicit WriterLock(const std::filesystem::path& file);
  ~WriterLock();
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;

  /// Shows other hosts that we live. Call it often; it is cheap.
  void refresh();

 private:
  std::filesystem::path path_;
  Descriptor descriptor_;
  bool by_flock_ = false;
  std::time_t refreshed_ = 0;
};

}  // namespace firebreak
