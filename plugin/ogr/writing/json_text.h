#pragma once

#include "data/table.h"
#include "ogr/scratch_folder.h"

namespace convex_cover {

/// GDAL writes any text in brackets to GeoJSON as an array or an object, and drops what follows the
/// first. This hides such text behind a mark, which it then takes out of the file.
class JsonTextGuard {
 public:
  /// The row's values, marked, until the next call. Lists of IDs are meant to become arrays.
  std::span<const Value> marked(std::span<const Value> values, const Table& table);

  /// Returns false if the file could not be written again.
  bool unmark(const std::string& path) const;

 private:
  std::string mark_ = scratchName();
  std::vector<Value> values_;
};

}  // namespace convex_cover
