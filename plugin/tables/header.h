#pragma once

#include <functional>

#include "data/source.h"
#include "support/text.h"

namespace convex_cover {

/// Takes a row's cells, which it may change, and the line that the row starts on. A blank line has
/// no cells. Returns whether to go on.
using CellHandler = std::function<bool(Strings& cells, std::int64_t line)>;

/// Gives all rows of a file of text or of a sheet, as often as it is called.
using CellRows = std::function<void(const CellHandler&)>;

struct Header {
  Strings names;  ///< None if all rows are blank.
  std::int64_t line = 0;
  bool namesGeometry = false;
  bool isPlain = false;  ///< It does not start with #, as a comment does.
};

/// Among the first rows, the one that names the columns of a geometry, or else the first.
Header findHeader(const CellRows& rows, const ReadingHints& hints);

bool isBlank(const Strings& cells);

/// Text such as "deg W" or "WGS84", which is neither a missing value nor any number.
bool isWords(std::string_view cell);

struct RowOfUnits {
  Strings cells;          ///< None if the first row under the header has a place or a number.
  std::int64_t line = 0;  ///< 0 if it may also be a feature with no place, and so must stay.
};

RowOfUnits findRowOfUnits(const CellRows& rows, const Header& header, const ReadingHints& hints);

/// `row` is such as "Line 2".
void noteRowOfUnits(const std::string& row, const std::string& parameter, Progress& progress);

}  // namespace convex_cover
