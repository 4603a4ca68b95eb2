#pragma once

#include <functional>

#include "data/source.h"
#include "ogr/gdal_api.h"

namespace convex_cover {

/// Takes a row's cells, which it may change, and the line that the row starts on. A blank line has
/// no cells. Returns whether to go on.
using CellHandler = std::function<bool(Strings& cells, std::int64_t line)>;

/// A file of CSV or the like, in UTF-16, UTF-32, or any encoding that extends ASCII.
class DelimitedText {
 public:
  /// Finds the separator, unless one is given: from a sep= line, or as the one under which a row
  /// names the columns of a geometry, or else as the one that splits the first row the most.
  DelimitedText(std::string path, std::string parameter, const ReadingHints& hints, char separator);

  /// Whether the cells are UTF-8, by the file's own word.
  bool isUnicode() const { return unitBytes_ > 1 || markBytes_ > 0; }
  char separator() const { return separator_; }

  /// Fails for a NUL character or an open quote. Spaces round a bare value are dropped.
  void forEachRow(const CellHandler& handle) const { splitBy(separator_, handle); }

 private:
  void findEncoding();
  void findSeparator(const ReadingHints& hints);
  void splitBy(char separator, const CellHandler& handle) const;

  std::string path_;
  std::string parameter_;
  char separator_;
  std::size_t unitBytes_ = 1;
  std::size_t markBytes_ = 0;
  bool isBigEndian_ = false;
  std::int64_t firstLine_ = 1;  ///< 2 after a sep= line.
};

/// No header is looked for below this row.
inline constexpr std::int64_t kMostTitleRows = 100;

}  // namespace convex_cover
