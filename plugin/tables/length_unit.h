#pragma once

#include <optional>
#include <string_view>

// Units of length, as people write them.
namespace convex_cover {

/// The metres in such as km, NM, Feet or "nautical miles". Nothing for any other text, or for a
/// symbol such as sm, which some take for the statute mile and others for the sea mile.
std::optional<double> metresIn(std::string_view unit);

struct Quantity {
  std::string_view number;
  std::string_view unit;  ///< All that follows the last digit.
};

/// Both parts are trimmed. Text with no digit is all unit.
Quantity splitUnit(std::string_view text);

}  // namespace convex_cover
