#pragma once

#include <ogr_feature.h>

#include <vector>

namespace convex_cover {

/// Replaces `wkb` by the feature's geometry, or by nothing if it has none.
inline void exportWkb(const OGRFeature& feature, std::vector<unsigned char>& wkb) {
  const OGRGeometry* geometry = feature.GetGeometryRef();
  wkb.resize(geometry != nullptr ? geometry->WkbSize() : 0);
  if (geometry != nullptr) geometry->exportToWkb(wkbNDR, wkb.data(), wkbVariantIso);
}

}  // namespace convex_cover
