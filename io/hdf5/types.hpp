#pragma once

#include <hdf5.h>

#include <cstdint>
#include <type_traits>

namespace firebreak::hdf5 {

/// HDF5's name for a type of number.
template <class T>
hid_t number_type() {
  if constexpr (std::is_same_v<T, double>) {
    return H5T_NATIVE_DOUBLE;
  } else if constexpr (std::is_same_v<T, std::int64_t>) {
    return H5T_NATIVE_INT64;
  } else {
    static_assert(std::is_same_v<T, std::uint8_t>);
    return H5T_NATIVE_UINT8;
  }
}

}  // namespace firebreak::hdf5
