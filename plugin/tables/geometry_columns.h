#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "data/source.h"
#include "support/text.h"

// The names that people give to the columns of a table that hold its geometry.
namespace convex_cover {

enum class ColumnRole { kOther, kWkt, kLongitude, kLatitude, kX, kY };

/// In any case of letters, and whatever unit or datum follows: "Latitude (deg)", "lon_dd".
ColumnRole roleOfColumn(std::string_view name);

/// The columns that a row would offer for geometry if it were the header; none if it offers none.
std::vector<std::size_t> geometryColumnsIn(const std::vector<std::string>& names,
                                           const ReadingHints& hints);

/// Those that may hold whole geometries, the likeliest first.
std::vector<std::size_t> wktColumnsIn(const Strings& names, const ReadingHints& hints);

/// Says that only the first is read.
std::string otherGeometriesNote(const std::string& parameter, const Strings& columns);

/// For a cell of WKT that gave no geometry. Fails unless it is a missing value, or a point of NaNs.
void requireNoGeometry(std::string_view cell, const Source& source, std::int64_t featureId);

}  // namespace convex_cover
