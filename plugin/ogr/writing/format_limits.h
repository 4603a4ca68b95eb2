#pragma once

#include "data/table.h"
#include "ogr/writing/destination.h"

namespace convex_cover {

struct FittedTable {
  Table table;
  std::size_t droppedLists = 0;  ///< Lists of IDs that became NULL because they do not fit.
};

/// The table as the destination's format can hold it with nothing cut, rounded or run as a formula.
/// Warns of each change, and fails for text that cannot be kept.
FittedTable fitToFormat(const Table& table, const Destination& destination, Progress& progress);

/// Whether the format keeps every value of a field of the fitted table, as a test proves, so that
/// they need not be compared.
bool isProvenLossless(const Table& table, int field, const Format& format);

/// Fails for a text with a NUL character in it, where GDAL and QGIS would take it to end.
void requireWholeTexts(const Row& row, const Fields& fields, const std::string& parameter);

}  // namespace convex_cover
