#pragma once

#include "data/source.h"
#include "ogr/arrow/arrow_api.h"

namespace convex_cover {

/// Reads a layer in GDAL's Arrow batches, with no object for each feature.
class BatchScan {
 public:
  /// Stands for the feature's ID among the columns.
  static constexpr int kFeatureId = -1;

  /// Null unless the driver makes batches itself, with the geometry as WKB and each of the columns
  /// in a plain type. The layer has no filter, and is not to be read otherwise while this lives.
  static std::unique_ptr<BatchScan> of(OGRLayerH layer, int geometryColumn,
                                       const std::vector<int>& columns);

  /// Sets the record, which has a value for each column. Returns false at the end, or on a failure.
  bool next(Record& record);

  /// Empty if there has been none. Some failures are told only to GdalErrors.
  const std::string& failure() const { return failure_; }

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

  struct Column {
    int child;    ///< In a batch, or kFeatureId.
    char format;  ///< Arrow's letter for its type.
  };

  std::optional<Column> find(const std::string& name, std::string_view formats) const;
  bool fetchBatch();
  Value valueIn(Column column) const;
  std::optional<std::string_view> bytesIn(Column column) const;

  Released<ArrowArrayStream> stream_;
  Released<ArrowSchema> schema_;
  Released<ArrowArray> batch_;
  std::int64_t row_ = -1;  ///< In the batch.
  std::int64_t rowsGiven_ = 0;
  std::optional<Column> key_;
  std::optional<Column> geometry_;
  std::vector<Column> columns_;
  std::string converted_;
  std::string failure_;
};

}  // namespace convex_cover
