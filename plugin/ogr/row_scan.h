#pragma once

#include <stdexcept>

#include "data/source.h"
#include "ogr/gdal_api.h"

namespace convex_cover {

/// One pass over a layer. The layer is not to be read otherwise while it lives.
class RowScan {
 public:
  /// In place of a column's index.
  static constexpr int kFeatureId = -1;
  static constexpr int kNoColumn = -2;

  struct Column {
    int index;  ///< Among the layer's fields, or kFeatureId.
    FieldType type;
  };

  /// What each record holds.
  struct Request {
    int geometryColumn;  ///< Or kNoColumn.
    std::vector<Column> columns;

    bool asksFor(int index) const;
  };

  struct Failure : std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  virtual ~RowScan() = default;

  /// Sets the record, which has a value for each column. Returns false at the end. Throws Failure,
  /// but some failures are told only to GdalErrors.
  virtual bool next(Record& record) = 0;
};

/// The slow way, which every driver has: an object for each feature.
class FeatureScan : public RowScan {
 public:
  /// Gives the next feature, or null at the end, and its geometry as WKB.
  using Supply = std::function<OgrFeature(std::string& wkb)>;

  /// `keyColumn` holds the features' IDs.
  FeatureScan(OGRLayerH layer, const Request& request, int keyColumn = kFeatureId);
  FeatureScan(Supply supply, const Request& request, int keyColumn = kFeatureId);

  bool next(Record& record) override;

 private:
  Supply supply_;
  std::vector<Column> columns_;
  int keyColumn_;
  std::string wkb_;
};

}  // namespace convex_cover
