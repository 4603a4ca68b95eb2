#pragma once

#include <memory>

#include "tables/header.h"

namespace convex_cover {

/// The cells of a file of text or of a sheet, and what else is known of them.
struct TableCells {
  CellRows rows;
  bool isSheet = false;  ///< A row's ID is then its number, and otherwise counts from the header.
  bool hasHeader = true;
  bool emptyIsNull = false;

  /// The types that the file declares. A column takes its type only if every cell is of it.
  std::vector<FieldType> types = {};
  bool infersTypes = false;  ///< A column is one of numbers if no digit would change by that.

  /// Turns WKT, GeoJSON or WKB into ISO WKB, or into nothing if it is no geometry.
  std::function<void(std::string& geometry, bool isBinary)> parseGeometry = {};
  std::function<Crs(const std::string& code)> parseCrs = {};
};

/// The rows under the header. It has geometries if a column with a usual name holds some, and has a
/// CRS if they name one. Fails if there is not even a header.
std::unique_ptr<Source> tableOfCells(TableCells cells, const std::string& parameter,
                                     const ReadingHints& hints, Progress& progress);

}  // namespace convex_cover
