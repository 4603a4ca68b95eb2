#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Helpers for UTF-8 text. None depends on the locale; letter case is that of ASCII.
namespace convex_cover {

using Strings = std::vector<std::string>;

std::string toLower(std::string_view text);
std::string toUpper(std::string_view text);
bool equalsIgnoringCase(std::string_view a, std::string_view b);

/// Without the white space at its ends, no-break spaces included.
std::string_view trimmed(std::string_view text);

std::string join(const std::vector<std::string>& items, std::string_view between);
std::vector<std::string> split(std::string_view text, char separator);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// Whether the word is in the list, which has spaces between its words.
bool isAmong(std::string_view word, std::string_view list);

/// In the pattern, a digit stands for any digit up to it.
bool hasForm(std::string_view text, std::string_view pattern);

/// The fewest digits that read back as the same double.
std::string shortestDigits(double value);

/// Rounded to that many decimals.
std::string fixedDigits(double value, int decimals);
std::string significantDigits(double value, int digits);

/// Nothing unless the whole text is the number.
std::optional<double> parseReal(std::string_view text);
std::optional<std::int64_t> parseInteger(std::string_view text);

std::string toHex(std::string_view bytes);

bool isUtf8(std::string_view bytes);
void appendUtf8(char32_t character, std::string& text);

/// As UTF-16 would count it.
std::size_t characterCount(std::string_view text);

/// In the order of UTF-16 code units, which is how QGIS sorts text.
bool isTextBefore(std::string_view a, std::string_view b);

/// The name of a table or column, safe to put in SQL.
std::string quotedName(std::string_view name);

}  // namespace convex_cover
