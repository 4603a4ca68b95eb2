#pragma once

#include "data/table.h"
#include "ogr/scratch_folder.h"

namespace convex_cover {

/// In GeoJSON, GDAL writes any text in brackets as an array or an object, and rounds a real number
/// that has a run of zeros or nines. So both are given to it as text with a mark, which this then
/// takes out of the file.
class JsonMarks {
 public:
  /// Real numbers have become text. Lists of IDs are meant to become arrays.
  void mark(std::span<Value> values, const Table& table);

  /// Returns false if the file could not be written again.
  bool unmark(const std::string& path) const;

 private:
  std::string mark_ = scratchName();
  bool isUsed_ = false;
};

}  // namespace convex_cover
