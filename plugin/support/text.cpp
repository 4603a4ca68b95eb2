#include "support/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>

namespace convex_cover {
namespace {

char lowerLetter(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

template <class Number>
std::optional<Number> parseNumber(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

template <class... Format>
std::string digitsOf(double value, Format... format) {
  std::array<char, 400> digits;
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, format...).ptr};
}

}  // namespace

std::string toLower(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), lowerLetter);
  return lower;
}

std::string toUpper(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return upper;
}

bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lowerLetter, lowerLetter);
}

std::string_view trimmed(std::string_view text) {
  const auto isVisibleAscii = [](unsigned char c) { return c > ' ' && c < 0x80; };
  if (text.empty() || (isVisibleAscii(text.front()) && isVisibleAscii(text.back()))) return text;
  for (std::size_t before = text.npos; text.size() != before;) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00A0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string join(const std::vector<std::string>& items, std::string_view between) {
  std::string text;
  for (const std::string& item : items) {
    if (&item != items.data()) text += between;
    text += item;
  }
  return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> items;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (end > 0) items.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return items;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(from)) != text.npos;) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result += text;
}

bool isAmong(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != word.npos) return false;
  for (std::size_t at = 0; (at = list.find(word, at)) != list.npos; ++at) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool hasForm(std::string_view text, std::string_view pattern) {
  return std::ranges::equal(text, pattern, [](char c, char most) {
    return most >= '0' && most <= '9' ? c >= '0' && c <= most : c == most;
  });
}

std::string shortestDigits(double value) {
  const bool isOrdinary = std::abs(value) >= 1e-4 && std::abs(value) < 1e16;
  return isOrdinary ? digitsOf(value, std::chars_format::fixed) : digitsOf(value);
}

std::string fixedDigits(double value, int decimals) {
  return digitsOf(value, std::chars_format::fixed, decimals);
}

std::string significantDigits(double value, int digits) {
  return digitsOf(value, std::chars_format::general, digits);
}

std::optional<double> parseReal(std::string_view text) {
  return parseNumber<double>(text);
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
  return parseNumber<std::int64_t>(text);
}

std::string toHex(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string hex;
  for (const unsigned char byte : bytes) hex.append({kDigits[byte / 16], kDigits[byte % 16]});
  return hex;
}

bool isUtf8(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    if (lead < 0x80) continue;
    const int more = std::countl_one(lead) - 1;
    if (more < 1 || more > 3 || at + more > bytes.size()) return false;
    char32_t character = lead & (0x3F >> more);
    for (int i = 0; i < more; ++i, ++at) {
      if ((bytes[at] & 0xC0) != 0x80) return false;
      character = character << 6 | (bytes[at] & 0x3F);
    }
    constexpr std::array<char32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
    if (character < kLeast[more] || character > 0x10FFFF || character >> 11 == 0x1B) return false;
  }
  return true;
}

void appendUtf8(char32_t character, std::string& text) {
  const int more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLead[more] | character >> 6 * more);
  for (int i = more; i-- > 0;) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

std::size_t characterCount(std::string_view text) {
  std::size_t count = 0;
  for (const unsigned char byte : text) count += byte >= 0xF0 ? 2 : (byte & 0xC0) != 0x80 ? 1 : 0;
  return count;
}

bool isTextBefore(std::string_view a, std::string_view b) {
  // Surrogates come before U+E000 to U+FFFF, whose lead bytes are 0xEE and 0xEF.
  const auto rank = [](unsigned char byte) { return byte / 2 == 0xEE / 2 ? byte + 0x10 : +byte; };
  return std::ranges::lexicographical_compare(a, b, {}, rank, rank);
}

std::string quotedName(std::string_view name) {
  return '"' + replaced(name, "\"", "\"\"") + '"';
}

}  // namespace convex_cover
