#pragma once

#include <optional>
#include <string_view>

// Coordinates as people write them, other than as plain numbers.
namespace convex_cover {

enum class Axis { kX, kY };

/// Empty, or a usual word for no value, such as NA.
bool isMissingValue(std::string_view text);

/// 1 for the axis's N or E, -1 for its S or W, also as whole words, and otherwise 0.
int signOfHemisphere(std::string_view text, Axis axis);

struct Coordinate {
  double value;
  bool namesHemisphere = false;
  int packedParts = 0;  ///< 2 for 4712N, 3 for 471230N, and 0 if its digits are not packed.
};

/// In degrees, from such as 47°15'00"N, W 70 30.5, 47d15m, -33:30, 33.5S or 0081530E. Nothing if
/// the text is no angle, or names a hemisphere of the other axis.
std::optional<Coordinate> readAngle(std::string_view text, Axis axis);

}  // namespace convex_cover
