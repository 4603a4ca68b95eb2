#pragma once

#include "ogr/arrow/arrow_column.h"
#include "ogr/formats.h"
#include "ogr/row_scan.h"

namespace convex_cover {

/// Reads a layer that has no filter in GDAL's Arrow batches, with no object for each feature. Its
/// functions change which of the layer's columns are ignored.
class BatchScan : public RowScan {
 public:
  /// Null unless the driver makes batches itself, with the geometry as WKB and each column in a
  /// form that gives its type. Throws Failure.
  static std::unique_ptr<BatchScan> of(OGRLayerH layer, const Format& format,
                                       const Request& request);

  /// For find() alone; it reads no rows. Null if the driver makes no batches of this layer.
  static std::unique_ptr<BatchScan> schemaOf(OGRLayerH layer);

  std::optional<ArrowColumn> find(std::string_view name) const {
    return ArrowColumn::find(schema_, name);
  }

  bool next(Record& record) override;

 private:
  template <class Struct>
  struct Released : Struct {
    Released() : Struct() {}
    Released(const Released&) = delete;
    ~Released() { reset(); }
    void reset() {
      if (this->release != nullptr) this->release(this);
    }
  };

  struct Wanted {
    std::optional<ArrowColumn> column;  ///< Nothing for the feature's ID.
    FieldType type;
  };

  static std::unique_ptr<BatchScan> open(OGRLayerH layer);
  bool isInReadingOrder(OGRLayerH layer) const;
  bool choose(OGRLayerH layer, const Request& request);
  bool fetchBatch();

  Released<ArrowArrayStream> stream_;
  Released<ArrowSchema> schema_;
  Released<ArrowArray> batch_;
  std::int64_t row_ = -1;  ///< In the batch.
  std::int64_t rowsGiven_ = 0;
  std::optional<ArrowColumn> key_;
  std::optional<ArrowColumn> geometry_;
  std::vector<Wanted> wanted_;
  std::string converted_;
};

}  // namespace convex_cover
