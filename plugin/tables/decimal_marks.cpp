#include "tables/decimal_marks.h"

#include "support/typed_number.h"
#include "tables/length_unit.h"

namespace convex_cover {

void DecimalMarks::see(std::string_view text, bool isAngle) {
  constexpr std::size_t kLongestNumber = 60;
  if (text.size() > kLongestNumber) return;
  const bool hasComma = text.find(',') != text.npos;
  const bool hasPoint = text.find('.') != text.npos;
  if ((!hasComma || hasCommas) && (!hasPoint || hasPoints)) return;  // The usual case.
  const auto [number, unit] = splitUnit(text);
  if (isAngle && hasComma != hasPoint && !number.empty()) {
    (hasComma ? hasCommas : hasPoints) = true;
  } else if (unit.empty() || metresIn(unit)) {
    const NumberReadings readings = readTypedNumber(number);
    hasPoints |= readings.withDecimalPoint && !readings.withDecimalComma;
    hasCommas |= readings.withDecimalComma && !readings.withDecimalPoint;
  }
}

}  // namespace convex_cover
