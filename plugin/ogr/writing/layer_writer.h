#pragma once

#include "data/table.h"
#include "geometry/wkb_reader.h"
#include "ogr/writing/destination.h"

namespace convex_cover {

/// A digest of a set of vertices: formats reorder features and reverse rings.
class VertexDigest {
 public:
  void add(std::string_view wkb);
  std::uint64_t value() const { return sum_; }

 private:
  Parts parts_;
  std::uint64_t sum_ = 0;
};

/// What went into a layer, to compare with what comes out.
struct WrittenLayer {
  std::size_t rowCount = 0;
  std::uint64_t vertices = 0;
  Crs crs;
  bool isRounded = false;  ///< The user has been told so.
};

/// A new, empty dataset in the destination's format, at another path.
Dataset createDataset(const std::string& path, const Destination& destination);

/// An empty layer with the table's fields, which replaces any of that name in a database.
OGRLayerH createLayer(GDALDatasetH dataset, const std::string& name, const Table& table,
                      const Destination& destination);

/// Takes the first 70% of the phase. The table has been fitted to the format.
WrittenLayer writeRows(OGRLayerH layer, const Table& table, const Destination& destination,
                       Progress& progress);

}  // namespace convex_cover
