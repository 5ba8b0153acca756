#include "core/record.hpp"

#include "core/error.hpp"

namespace firebreak {

void Record::set(const std::string& name, Value value) { entries_.insert_or_assign(name, std::move(value)); }

void Record::nest(const std::string& folder, const Record& part) {
  const std::string prefix = folder + '/';
  for (const auto& [name, value] : part.entries_) set(prefix + name, value);
}

Record Record::part(const std::string& folder) const {
  const std::string prefix = folder + '/';
  Record inner;
  for (const auto& [name, value] : entries_) {
    if (name.starts_with(prefix)) inner.set(name.substr(prefix.size()), value);
  }
  return inner;
}

const Record::Value& Record::find(const std::string& name) const {
  const auto entry = entries_.find(name);
  if (entry == entries_.end()) throw InputError("the saved value '{}' is missing", name);
  return entry->second;
}

void Record::refuse_type(const std::string& name) { throw InputError("the saved value '{}' has the wrong type", name); }

}  // namespace firebreak
