#pragma once

#include <string_view>

namespace convex_cover {

/// Gathers what numbers show of the decimal mark, which says what "1.500" and "1,500" are.
struct DecimalMarks {
  bool hasPoints = false;
  bool hasCommas = false;

  /// Any text, with or without a unit. An angle has no thousands, so each of its marks counts.
  void see(std::string_view text, bool isAngle = false);
};

}  // namespace convex_cover
