#pragma once

#include <atomic>
#include <exception>

namespace firebreak {

/// Unwinds work that was asked to stop.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

/// Set to ask all work in this process to stop soon. A signal handler may set it.
inline std::atomic<bool> interrupt_requested = false;

inline void throw_if_interrupted() {
  if (interrupt_requested.load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace firebreak
