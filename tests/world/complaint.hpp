#pragma once

#include <string>

#include "core/error.hpp"

/// The message of the InputError that `work` throws.
template <class Work>
std::string complaint_of(const Work& work) {
  try {
    work();
  } catch (const firebreak::InputError& error) {
    return error.what();
  }
  return "no complaint";
}
