#include "io/sheet.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"

namespace firebreak {
namespace {

bool is_whole(double number) { return number == std::floor(number) && std::abs(number) < 1e15; }

std::size_t letters_in(std::string_view utf8) { return utf8.size() - std::ranges::count_if(utf8, continues_letter); }

std::string csv_cell(const Sheet::Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return csv_field(*text);
  const double number = std::get<double>(cell);
  return std::isnan(number) ? "" : fmt::format("{}", number);
}

Json json_cell(const Sheet::Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const double number = std::get<double>(cell);
  return is_whole(number) ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

}  // namespace

Sheet::Sheet(std::vector<Column> columns) : columns_(std::move(columns)) {
  for (Column& column : columns_) {
    if (column.title.empty()) column.title = column.key;
  }
}

void Sheet::add_row(std::vector<Cell> cells) {
  if (cells.size() != columns_.size()) throw Error("{} cells do not fit {} columns", cells.size(), columns_.size());
  rows_.push_back(std::move(cells));
}

std::string Sheet::shown(std::size_t row, std::size_t column) const {
  if (const auto* text = std::get_if<std::string>(&rows_[row][column])) return *text;
  const double number = std::get<double>(rows_[row][column]);
  if (std::isnan(number)) return "-";
  if (columns_[column].style == Style::count) return readable_count(number);
  if (columns_[column].style == Style::percent) return percent(number);
  return is_whole(number) ? fmt::format("{:.0f}", number) : fmt::format("{:.5g}", number);
}

std::string Sheet::to_text(std::size_t most_rows) const {
  const std::size_t count = std::min(most_rows, rows_.size());
  std::vector<std::string> lines(count + 1);
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    std::vector<std::string> cells{columns_[c].title};
    for (std::size_t r = 0; r < count; ++r) cells.push_back(shown(r, c));
    const std::size_t width = letters_in(std::ranges::max(cells, {}, letters_in));
    const bool numeric = count > 0 && std::holds_alternative<double>(rows_[0][c]);
    for (std::size_t r = 0; r <= count; ++r) {
      const std::string padding(width - letters_in(cells[r]), ' ');
      lines[r] += "  " + (numeric ? padding + cells[r] : cells[r] + padding);
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  if (count < rows_.size()) lines.push_back(fmt::format("  and {} more", rows_.size() - count));
  return join(lines, "\n") + '\n';
}

std::string Sheet::to_csv() const {
  std::vector<std::string> fields(columns_.size());
  std::ranges::transform(columns_, fields.begin(), csv_field, &Column::key);
  std::string csv = join(fields, ",") + '\n';
  for (const auto& row : rows_) {
    std::ranges::transform(row, fields.begin(), csv_cell);
    csv += join(fields, ",") + '\n';
  }
  return csv;
}

Json Sheet::to_json() const {
  Json objects = Json::array();
  for (const auto& row : rows_) {
    Json& object = objects.emplace_back(Json::object());
    for (std::size_t c = 0; c < columns_.size(); ++c) object[columns_[c].key] = json_cell(row[c]);
  }
  return objects;
}

std::string csv_field(std::string_view text) {
  const std::size_t lead = text.find_first_not_of("' ");
  const bool formula =
      lead != std::string_view::npos && std::string_view("=+-@\t\r").find(text[lead]) != std::string_view::npos;
  std::string field = formula ? "'" : "";
  field += text;
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char letter : field) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace firebreak
