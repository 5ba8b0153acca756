#include "io/tables/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "core/text.hpp"

namespace firebreak {
namespace {

std::optional<double> read_plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// Replaces the minus sign, spaces and apostrophe that spreadsheets take from outside ASCII.
std::string with_ascii_signs(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> signs{
      {{"\u2212", "-"}, {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2019", "'"}}};
  std::string ascii(text);
  for (const auto& [sign, plain] : signs) {
    for (std::size_t at = 0; (at = ascii.find(sign, at)) != std::string::npos;) ascii.replace(at, sign.size(), plain);
  }
  return ascii;
}

/// The digits of "4,700,000" or "47,00,000", or nothing if the groups are not thousands.
std::optional<std::string> ungrouped(std::string_view whole, char decimal_mark) {
  const std::size_t first = whole.find_first_not_of("0123456789");
  if (first == std::string_view::npos) return std::string(whole);
  const char separator = whole[first];
  const bool separates = separator == ' ' || separator == '\'' || separator == (decimal_mark == '.' ? ',' : '.');
  if (!separates || first == 0 || first > 3 || whole[0] == '0') return std::nullopt;
  std::string digits(whole.substr(0, first));
  for (std::size_t start = first + 1; start <= whole.size();) {
    const std::size_t end = std::min(whole.find(separator, start), whole.size());
    if (end - start != 3 && (end - start != 2 || end == whole.size())) return std::nullopt;
    digits += whole.substr(start, end - start);
    start = end + 1;
  }
  if (digits.find_first_not_of("0123456789") != std::string::npos) return std::nullopt;
  return digits;
}

}  // namespace

std::optional<double> read_number(std::string_view text, char decimal_mark) {
  if (decimal_mark == '.') {
    if (const auto plain = read_plain_number(text)) return plain;
  }
  constexpr std::size_t longest_number = 400;
  if (text.size() > longest_number) return std::nullopt;
  const std::string ascii = with_ascii_signs(text);
  std::string_view rest = trim(ascii);
  const bool per_cent = rest.ends_with('%');
  if (per_cent) rest = trim(rest.substr(0, rest.size() - 1));
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);

  const std::size_t whole_size = std::min({rest.find(decimal_mark), rest.find_first_of("eE"), rest.size()});
  std::optional<std::string> plain = ungrouped(rest.substr(0, whole_size), decimal_mark);
  if (!plain) return std::nullopt;
  rest.remove_prefix(whole_size);
  if (rest.starts_with(decimal_mark)) {
    *plain += '.';
    rest.remove_prefix(1);
  }
  *plain += rest;
  // Moving the point, unlike dividing, makes 7.1% the very same number as 0.071.
  const bool has_exponent = rest.find_first_of("eE") != std::string_view::npos;
  const auto value = read_plain_number(per_cent && !has_exponent ? *plain + "e-2" : *plain);
  if (!value) return std::nullopt;
  return (negative ? -*value : *value) / (per_cent && has_exponent ? 100 : 1);
}

bool means_no_number(std::string_view text) {
  constexpr std::array<std::string_view, 10> words{"", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-", ".."};
  return text.size() <= 4 && std::ranges::count(words, lower_case(text)) > 0;
}

}  // namespace firebreak
