#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace convex_cover {

/// A double holds every integer up to this.
inline constexpr std::int64_t kExactInDouble = std::int64_t{1} << 53;

/// NULL, or what the field's type says.
using Value = std::variant<std::monostate, std::int64_t, double, std::string>;

inline bool isNull(const Value& value) {
  return value.index() == 0;
}

enum class FieldType {
  // Held as an integer:
  kBoolean,
  kInteger,
  kInteger64,
  // As a double:
  kReal,
  // As a string: UTF-8 text, bytes, ISO 8601 with milliseconds, or JSON.
  kText,
  kBinary,
  kDate,
  kTime,
  kDateTime,
  kJson,
  kIntegerList,
  kInteger64List,
  kRealList,
  kTextList
};

inline bool isList(FieldType type) {
  return type >= FieldType::kIntegerList;
}

struct Field {
  std::string name;
  FieldType type = FieldType::kText;
  std::string alias = {};
  int width = 0;  ///< 0 for any.
  int precision = 0;
  bool isCopied = false;  ///< From an input to an output.

  // What a table of text says of the column's numbers:
  std::string unit = {};          ///< Its cell in the row of units.
  bool hasDecimalCommas = false;  ///< Some number in the table can be read only so.
  bool hasDecimalPoints = false;
};

using Fields = std::vector<Field>;

/// By exact name; failing that, in any case of letters, and then by alias. -1 if there is none.
int findField(const Fields& fields, std::string_view name);

/// `wish`, with a number if a field has that name in any case of letters.
std::string unusedName(const Fields& fields, const std::string& wish);

std::vector<std::string> namesOf(const Fields& fields);

/// Whether it was a decimal number of more digits than a double holds.
bool hasLostDigits(const Value& value, const Field& field);

/// The value as text, with bytes in hexadecimal. Empty for NULL.
std::string toText(const Value& value, FieldType type);

}  // namespace convex_cover
