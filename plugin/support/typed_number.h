#pragma once

#include <optional>
#include <string_view>

namespace convex_cover {

/// The ways to read a number as people type it, with signs, spaces and marks between thousands.
/// "1,5" has only the second, "1,234" has both, and "12" has both alike.
struct NumberReadings {
  std::optional<double> withDecimalPoint;
  std::optional<double> withDecimalComma;

  bool isNumber() const { return withDecimalPoint || withDecimalComma; }
  bool isAmbiguous() const {
    return withDecimalPoint && withDecimalComma && withDecimalPoint != withDecimalComma;
  }
};

/// Only finite numbers count.
NumberReadings readTypedNumber(std::string_view text);

}  // namespace convex_cover
