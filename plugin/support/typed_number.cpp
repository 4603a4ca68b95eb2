#include "support/typed_number.h"

#include <algorithm>
#include <cmath>

#include "support/text.h"

namespace convex_cover {
namespace {

/// `text` has no sign, and a space for each mark that can only stand between thousands.
std::optional<double> readWith(std::string_view text, char decimalMark, char thousandsMark) {
  const std::size_t wholeEnd =
      std::min({text.find(decimalMark), text.find_first_of("eE"), text.size()});
  const auto isMark = [&](char c) { return c == thousandsMark || c == ' '; };
  const bool isGrouped = std::ranges::any_of(text.substr(0, wholeEnd), isMark);
  if (isGrouped && (text[0] == '0' || isMark(text[0]))) return std::nullopt;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool needsMark = isGrouped && i < wholeEnd && (wholeEnd - i) % 4 == 0;
    if (isMark(text[i]) != needsMark) return std::nullopt;
    if (!needsMark) plain += text[i] == decimalMark ? '.' : text[i];
  }
  const std::optional<double> number = plain.starts_with('-') ? std::nullopt : parseReal(plain);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

}  // namespace

NumberReadings readTypedNumber(std::string_view text) {
  std::string digits(trimmed(text));
  if (digits.find_first_not_of("0123456789.,-") != digits.npos) {
    digits = replaced(digits, "\u2212", "-");
    if (digits.starts_with('\'')) digits.erase(0, 1);  // A spreadsheet's mark of text.
    if (digits.ends_with("°")) digits.resize(digits.size() - std::string_view("°").size());
    for (const char* mark : {"\u00A0", "\u202F", "\u2009", "'", "\u2019"}) {
      digits = replaced(digits, mark, " ");
    }
  }
  const bool isNegative = digits.starts_with('-');
  if (isNegative || digits.starts_with('+')) digits.erase(0, 1);
  NumberReadings readings{readWith(digits, '.', ','), readWith(digits, ',', '.')};
  for (std::optional<double>* reading : {&readings.withDecimalPoint, &readings.withDecimalComma}) {
    if (*reading && isNegative) **reading = -**reading;
  }
  return readings;
}

}  // namespace convex_cover
