#include "data/value.h"

#include <algorithm>
#include <cmath>

#include "support/text.h"

namespace convex_cover {

int findField(const Fields& fields, std::string_view name) {
  auto found = std::ranges::find(fields, name, &Field::name);
  for (const auto label : {&Field::name, &Field::alias}) {
    if (found != fields.end() || name.empty()) break;
    found = std::ranges::find_if(
        fields, [&](const Field& field) { return equalsIgnoringCase(field.*label, name); });
  }
  return found != fields.end() ? static_cast<int>(found - fields.begin()) : -1;
}

std::string unusedName(const Fields& fields, const std::string& wish) {
  std::string name = wish;
  const auto takesName = [&](const Field& field) { return equalsIgnoringCase(field.name, name); };
  for (int number = 2; std::ranges::any_of(fields, takesName); ++number) {
    name = wish + '_' + std::to_string(number);
  }
  return name;
}

std::vector<std::string> namesOf(const Fields& fields) {
  std::vector<std::string> names;
  for (const Field& field : fields) names.push_back(field.name);
  return names;
}

bool hasLostDigits(const Value& value, const Field& field) {
  const auto* real = std::get_if<double>(&value);
  // Fields with many decimals hold doubles that were written out.
  return real != nullptr && field.width > 15 && field.precision < 7 &&
         std::abs(*real) * std::pow(10, field.precision) >= kExactInDouble;
}

std::string toText(const Value& value, FieldType type) {
  if (const auto* text = std::get_if<std::string>(&value)) {
    return type == FieldType::kBinary ? toHex(*text) : *text;
  }
  if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    return type != FieldType::kBoolean ? std::to_string(*integer)
           : *integer != 0             ? "true"
                                       : "false";
  }
  return isNull(value) ? std::string() : shortestDigits(std::get<double>(value));
}

}  // namespace convex_cover
