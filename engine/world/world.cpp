#include "engine/world/world.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text.hpp"

namespace firebreak {
namespace {

template <class T>
using AirportField = std::pair<const char*, T Airport::*>;

constexpr std::array<AirportField<std::string>, 3> airport_texts{{{"airports/code", &Airport::code},
                                                                  {"airports/country", &Airport::country},
                                                                  {"airports/territory", &Airport::territory}}};
constexpr std::array<AirportField<double>, 5> airport_numbers{{{"airports/latitude", &Airport::latitude},
                                                               {"airports/longitude", &Airport::longitude},
                                                               {"airports/population", &Airport::population},
                                                               {"airports/fly_share", &Airport::fly_share},
                                                               {"airports/pagerank", &Airport::pagerank}}};

template <class T>
void save_field(const World& world, const AirportField<T>& field, Record& record) {
  std::vector<T> column;
  column.reserve(world.airports.size());
  for (const Airport& airport : world.airports) column.push_back(airport.*field.second);
  record.set(field.first, std::move(column));
}

template <class T>
void restore_field(const Record& record, const AirportField<T>& field, World& world) {
  const auto& column = record.get<std::vector<T>>(field.first);
  if (column.size() != world.airports.size()) throw InputError("the saved '{}' has the wrong length", field.first);
  for (std::size_t i = 0; i < column.size(); ++i) world.airports[i].*field.second = column[i];
}

}  // namespace

std::size_t find_airport(const World& world, const std::string& code) {
  const auto exact = std::ranges::find(world.airports, code, &Airport::code);
  if (exact != world.airports.end()) return exact - world.airports.begin();
  // The largest airports first, as they are the likeliest to be meant.
  std::vector<std::pair<double, std::string>> ranked;
  for (std::size_t i = 0; i < world.airports.size(); ++i) {
    if (upper_case(world.airports[i].code) == upper_case(trim(code))) return i;
    ranked.emplace_back(-world.airports[i].pagerank, world.airports[i].code);
  }
  std::ranges::sort(ranked);
  std::vector<std::string> codes;
  codes.reserve(ranked.size());
  for (const auto& entry : ranked) codes.push_back(entry.second);
  const std::string hint = did_you_mean(code, codes);
  throw InputError("this world has no airport '{}'{}", code, hint.empty() ? "; give a code from airports.csv" : hint);
}

Record save_world(const World& world) {
  Record record;
  for (const auto& field : airport_texts) save_field(world, field, record);
  for (const auto& field : airport_numbers) save_field(world, field, record);
  std::vector<std::int64_t> from;
  std::vector<std::int64_t> to;
  for (const Route& route : world.routes) {
    from.push_back(route.from);
    to.push_back(route.to);
  }
  record.set("routes/from", std::move(from));
  record.set("routes/to", std::move(to));
  record.set("default_origin", world.default_origin);
  record.set("credits", world.credits);
  record.set("synthetic", std::int64_t{world.synthetic ? 1 : 0});
  return record;
}

World restore_world(const Record& record) {
  World world;
  world.airports.resize(record.get<std::vector<std::string>>("airports/code").size());
  for (const auto& field : airport_texts) restore_field(record, field, world);
  for (const auto& field : airport_numbers) restore_field(record, field, world);
  const auto& from = record.get<std::vector<std::int64_t>>("routes/from");
  const auto& to = record.get<std::vector<std::int64_t>>("routes/to");
  if (from.size() != to.size()) throw InputError("the saved 'routes/to' has the wrong length");
  for (std::size_t r = 0; r < from.size(); ++r) {
    if (std::min(from[r], to[r]) < 0 || std::max(from[r], to[r]) >= std::ssize(world.airports)) {
      throw InputError("the saved route {} joins airports that are not in the world", r);
    }
    world.routes.push_back({static_cast<std::uint32_t>(from[r]), static_cast<std::uint32_t>(to[r])});
  }
  world.default_origin = record.get<std::string>("default_origin");
  world.credits = record.get<std::string>("credits");
  world.synthetic = record.get<std::int64_t>("synthetic") != 0;
  return world;
}

}  // namespace firebreak
