#include "ogr/row_scan.h"

#include <algorithm>

#include "geometry/wkb_reader.h"
#include "ogr/fields.h"

namespace convex_cover {
namespace {

FeatureScan::Supply featuresOf(OGRLayerH layer, int geometryColumn) {
  return [=](std::string& wkb) {
    OgrFeature feature(OGR_L_GetNextFeature(layer));
    if (!feature || geometryColumn == RowScan::kNoColumn) return feature;
    exportWkb(geometryColumn > 0 ? OGR_F_GetGeomFieldRef(feature.get(), geometryColumn)
                                 : OGR_F_GetGeometryRef(feature.get()),
              wkb);
    return feature;
  };
}

}  // namespace

bool RowScan::Request::asksFor(int index) const {
  return std::ranges::count(columns, index, &Column::index) > 0;
}

FeatureScan::FeatureScan(OGRLayerH layer, const Request& request, int keyColumn)
    : FeatureScan(featuresOf(layer, request.geometryColumn), request, keyColumn) {}

FeatureScan::FeatureScan(Supply supply, const Request& request, int keyColumn)
    : supply_(std::move(supply)), columns_(request.columns), keyColumn_(keyColumn) {}

bool FeatureScan::next(Record& record) {
  const OgrFeature feature = supply_(wkb_);
  if (!feature) return false;
  record.featureId = keyColumn_ >= 0 ? OGR_F_GetFieldAsInteger64(feature.get(), keyColumn_)
                                     : OGR_F_GetFID(feature.get());
  record.wkb = unsignedBytes(wkb_);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].index == kFeatureId) {
      record.values[i] = record.featureId;
    } else {
      readValue(feature.get(), columns_[i].index, columns_[i].type, record.values[i]);
    }
  }
  return true;
}

}  // namespace convex_cover
