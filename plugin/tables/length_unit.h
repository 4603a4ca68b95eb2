#pragma once

#include <optional>
#include <string_view>

#include "data/value.h"
#include "support/text.h"

// Units of length as people write them, and the places where a table gives them.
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

/// In lower case, from such as "Radius (NM)", radius_nm or radiusNM. A degree sign is "deg".
Strings wordsOf(std::string_view name);

bool isDegrees(std::string_view unit);

/// What stands as the unit in a heading, such as radius_km, "Radius [ft]" or "in metres", whether
/// or not metresIn knows it. Empty if nothing does.
std::string unitInHeading(std::string_view heading);

/// Likewise, in a cell that is meant to be a unit. Empty for a missing value.
std::string unitInCell(std::string_view cell);

/// The metres in a unit of that field, as its cell in the row of units or else its name says.
std::optional<double> metresInField(const Field& field);

struct UnitColumn {
  int index = -1;
  bool isNamedForField = false;  ///< As radius_unit is. One named "unit" may be for any field.
};

/// The column that may give the unit of each value of a field.
UnitColumn findUnitColumn(const Fields& fields, int field);

}  // namespace convex_cover
