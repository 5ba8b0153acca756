#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "core/bits.hpp"
#include "core/matrix.hpp"

namespace firebreak {

/// Named plain values. Models and searches save themselves as a Record, and so know nothing of HDF5 or MPI.
/// A name is a path, such as "world/airports/code".
class Record {
 public:
  using Value = std::variant<std::int64_t, double, std::string, std::vector<std::int64_t>, std::vector<double>,
                             std::vector<std::string>, std::vector<Bits>, Matrix>;

  void set(const std::string& name, Value value);
  bool has(const std::string& name) const { return entries_.contains(name); }

  /// Throws InputError if the value is missing or of another type: records come from files.
  template <class T>
  const T& get(const std::string& name) const {
    const T* value = std::get_if<T>(&find(name));
    if (value == nullptr) refuse_type(name);
    return *value;
  }

  /// Adds all of `part` under "`folder`/".
  void nest(const std::string& folder, const Record& part);
  /// What lies under "`folder`/", without that prefix.
  Record part(const std::string& folder) const;

  const std::map<std::string, Value>& entries() const { return entries_; }

  friend bool operator==(const Record&, const Record&) = default;

 private:
  const Value& find(const std::string& name) const;
  [[noreturn]] static void refuse_type(const std::string& name);

  std::map<std::string, Value> entries_;
};

}  // namespace firebreak
