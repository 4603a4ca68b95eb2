#include "tables/coordinate_text.h"

#include <algorithm>
#include <array>

#include "support/text.h"

namespace convex_cover {
namespace {

/// With d, m and s for the marks of degrees, minutes and seconds.
std::string withPlainMarks(std::string_view text) {
  constexpr auto kMarks =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"\u00A0", " "},
                                                                    {"\u2212", "-"},
                                                                    {",", "."},
                                                                    {"°", "d"},
                                                                    {"º", "d"},
                                                                    {"˚", "d"},
                                                                    {"deg", "d"},
                                                                    {"′", "'"},
                                                                    {"’", "'"},
                                                                    {"´", "'"},
                                                                    {"''", "s"},
                                                                    {"″", "s"},
                                                                    {"”", "s"},
                                                                    {"\"", "s"},
                                                                    {"'", "m"}});
  std::string plain = toLower(text);
  for (const auto& [mark, letter] : kMarks) plain = replaced(plain, mark, letter);
  return plain;
}

/// Takes the word for a hemisphere off either end of the text, and returns its sign.
int takeHemisphere(std::string_view& text, Axis axis) {
  for (const std::size_t length : {5, 4, 1}) {
    if (text.size() <= length) continue;
    if (const int sign = signOfHemisphere(text.substr(0, length), axis)) {
      text = trimmed(text.substr(length));
      return sign;
    }
    // In 47d15m30s the last letter is the mark of seconds.
    const std::string_view rest = text.substr(0, text.size() - length);
    const bool isMark = length == 1 && rest.back() >= '0' && rest.back() <= '9' &&
                        rest.find(text.back() == 's' ? 'm' : 'M') != rest.npos;
    const int sign = signOfHemisphere(text.substr(rest.size()), axis);
    if (sign == 0 || (isMark && sign < 0 && axis == Axis::kY)) continue;
    text = trimmed(rest);
    return sign;
  }
  return 0;
}

/// Sets apart the minutes and seconds of DDMM or DDMMSS, where a longitude has three digits of
/// degrees. Returns the number of parts, or 0 if the digits are not so many.
int unpack(std::string& digits, std::size_t wholeDigits, Axis axis) {
  const std::size_t degreeDigits = axis == Axis::kX ? 3 : 2;
  if (wholeDigits != degreeDigits + 2 && wholeDigits != degreeDigits + 4) return 0;
  for (std::size_t at = wholeDigits - 2; at >= degreeDigits; at -= 2) digits.insert(at, " ");
  return static_cast<int>(wholeDigits - degreeDigits) / 2 + 1;
}

}  // namespace

bool isMissingValue(std::string_view text) {
  text = trimmed(text);
  return text.empty() ||
         (text.size() < 8 &&
          isAmong(toLower(text), R"(na n/a n.a. #n/a <na> nan null <null> none nil )"
                                 R"(nd n.d. nodata missing unknown \n - -- – — . ?)"));
}

int signOfHemisphere(std::string_view text, Axis axis) {
  const std::string word = toLower(trimmed(text));
  if (isAmong(word, axis == Axis::kX ? "e east eastern" : "n north northern")) return 1;
  return isAmong(word, axis == Axis::kX ? "w west western" : "s south southern") ? -1 : 0;
}

std::optional<Coordinate> readAngle(std::string_view text, Axis axis) {
  text = trimmed(text);
  const int hemisphere = takeHemisphere(text, axis);
  // An S that is left is on the wrong axis, and is no mark of seconds.
  if (text.ends_with('S') && text.find('M') == text.npos) return std::nullopt;
  std::string plain = withPlainMarks(text);
  const std::size_t wholeDigits = std::min(plain.find_first_not_of("0123456789"), plain.size());
  const bool isPacked = wholeDigits > 3;
  const int packedParts = isPacked && hemisphere != 0 ? unpack(plain, wholeDigits, axis) : 0;
  if (isPacked && packedParts == 0) return std::nullopt;
  std::string_view rest = plain;
  const bool hasMinus = rest.starts_with('-');
  if (hasMinus || rest.starts_with('+')) rest.remove_prefix(1);
  if (rest.empty() || (hasMinus && hemisphere > 0)) return std::nullopt;

  double degrees = 0;
  double parts = 1;
  for (const char mark : {'d', 'm', 's'}) {
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789."));
    const std::optional<double> number = parseReal(digits);
    if (!number || (mark == 'm' && *number >= 60) || (mark == 's' && *number > 60)) break;
    degrees += *number / parts;
    parts *= 60;
    rest.remove_prefix(digits.size());
    const bool hasDash = rest.size() > 1 && rest.starts_with('-');
    rest = trimmed(rest);
    if (hasDash || rest.starts_with(mark) || rest.starts_with(':')) rest = trimmed(rest.substr(1));
    if (rest.empty()) {
      return Coordinate{hasMinus || hemisphere < 0 ? -degrees : degrees, hemisphere != 0,
                        packedParts};
    }
    if (digits.find('.') != digits.npos) break;
  }
  return std::nullopt;
}

}  // namespace convex_cover
