#pragma once

#include "data/table.h"
#include "ogr/writing/destination.h"
#include "ogr/writing/digests.h"
#include "ogr/writing/json_marks.h"

namespace convex_cover {

struct WrittenField {
  std::size_t index;  ///< In the table.
  std::string name;
  std::string column;  ///< The format's name for it.
  ValueDigest values;
};

/// What went into a layer, to compare with what comes out.
struct WrittenLayer {
  std::size_t rowCount = 0;
  std::uint64_t vertices = 0;
  Crs crs;
  bool isRounded = false;            ///< The user has been told so.
  std::vector<WrittenField> fields;  ///< Those that must be compared.
  JsonMarks jsonMarks;               ///< The file is not ready until this has unmarked it.
};

/// A new, empty dataset in the destination's format, at another path.
Dataset createDataset(const std::string& path, const Destination& destination);

/// An empty layer with the table's fields, which replaces any of that name in a database.
OGRLayerH createLayer(GDALDatasetH dataset, const std::string& name, const Table& table,
                      const Destination& destination, Progress& progress);

/// Takes the first 70% of the phase. The table has been fitted to the format.
WrittenLayer writeRows(OGRLayerH layer, const Table& table, const Destination& destination,
                       Progress& progress);

}  // namespace convex_cover
