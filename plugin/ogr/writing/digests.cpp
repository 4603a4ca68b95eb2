#include "ogr/writing/digests.h"

#include <bit>
#include <cmath>

#include "data/json.h"
#include "support/text.h"

namespace convex_cover {
namespace {

std::uint64_t mixBits(std::uint64_t bits) {
  bits = (bits ^ bits >> 31) * 0x9E3779B97F4A7C15U + 1;
  return bits ^ bits >> 29;
}

std::uint64_t bitsOfNumber(double number) {
  if (number == std::floor(number) && std::abs(number) < 0x1p63)
    return static_cast<std::int64_t>(number);
  return std::isnan(number) ? INT64_MIN : mixBits(std::bit_cast<std::uint64_t>(number));
}

std::uint64_t bitsOfText(const std::string& text, FieldType type) {
  const std::hash<std::string> hash;
  if (type <= FieldType::kReal) {
    if (const std::optional<std::int64_t> integer = parseInteger(text)) return *integer;
    if (const std::optional<double> real = parseReal(text)) return bitsOfNumber(*real);
  }
  if (type >= FieldType::kJson) {
    const bool isPlain = text.find_first_not_of("[], 0123456789") == text.npos;
    return hash(isPlain ? replaced(text, " ", "") : compactJson(text));
  }
  if (type < FieldType::kDate) return hash(text);
  const std::string moment = replaced(replaced(text, ".000", ""), "+00:00", "Z");
  return hash(type == FieldType::kDate ? moment.substr(0, moment.find("T00:00:00")) : moment);
}

}  // namespace

void VertexDigest::add(std::span<const unsigned char> wkb) {
  parts_.clear();
  if (!wkb.empty()) readWkb(wkb, parts_);
  for (const Point p : parts_.vertices) {
    sum_ += mixBits(std::bit_cast<std::uint64_t>(p.x + 0.0) +
                    mixBits(std::bit_cast<std::uint64_t>(p.y + 0.0)));
  }
}

void ValueDigest::add(const Value& value) {
  if (isNull(value)) return;
  if (const auto* text = std::get_if<std::string>(&value)) {
    text->empty() ? ++emptyTexts : sum += mixBits(bitsOfText(*text, type));
  } else if (type > FieldType::kReal) {
    sum += mixBits(bitsOfText(toText(value, type), type));
  } else {
    const auto* integer = std::get_if<std::int64_t>(&value);
    sum += mixBits(integer != nullptr ? *integer : bitsOfNumber(std::get<double>(value)));
  }
}

}  // namespace convex_cover
