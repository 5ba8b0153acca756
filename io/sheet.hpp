#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/json.hpp"

namespace firebreak {

/// A table of results, which can be shown to people or handed to scripts.
class Sheet {
 public:
  /// NaN is an empty cell.
  using Cell = std::variant<std::string, double>;

  /// How people see a number. Scripts always get all of its digits.
  enum class Style { plain, count, percent };

  struct Column {
    std::string key;    ///< In CSV and JSON.
    std::string title;  ///< For people; the key if empty.
    Style style = Style::plain;
  };

  explicit Sheet(std::vector<Column> columns);

  void add_row(std::vector<Cell> cells);

  const std::vector<Column>& columns() const { return columns_; }
  const std::vector<std::vector<Cell>>& rows() const { return rows_; }
  /// A cell as people see it.
  std::string shown(std::size_t row, std::size_t column) const;

  /// Aligned columns, of at most `most_rows` rows and a line that counts the rest.
  std::string to_text(std::size_t most_rows = -1) const;
  std::string to_csv() const;
  /// An array with an object for each row.
  Json to_json() const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<Cell>> rows_;
};

/// Text as a CSV field. What a spreadsheet would run as a formula gets a leading apostrophe.
std::string csv_field(std::string_view text);

}  // namespace firebreak
