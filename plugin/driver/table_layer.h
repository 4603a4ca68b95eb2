#pragma once

#include <ogrsf_frmts.h>

#include <optional>

#include "data/table.h"

namespace convex_cover {

/// A tool's table as a read-only layer. Its rows are made when they are first needed. The feature
/// IDs count from 1. No call throws.
class TableLayer : public OGRLayer {
 public:
  TableLayer(const std::string& name, Table table);
  ~TableLayer() override;

// GDAL 3.12 made these two const.
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  const OGRFeatureDefn* GetLayerDefn() const override {
    return definition_;
  }
  int TestCapability(const char* capability) const override {
    return can(capability);
  }
#else
  OGRFeatureDefn* GetLayerDefn() override {
    return definition_;
  }
  int TestCapability(const char* capability) override {
    return can(capability);
  }
#endif
  void ResetReading() override {
    next_ = 0;
  }
  OGRFeature* GetNextFeature() override;
  OGRFeature* GetFeature(GIntBig id) override;
  GIntBig GetFeatureCount(int force) override;

 private:
  struct StoredRow {
    std::vector<Value> values;
    std::string wkb;
  };

  bool can(const char* capability) const;
  bool isFiltered() const {
    return m_poFilterGeom != nullptr || m_poAttrQuery != nullptr;
  }
  const std::vector<StoredRow>& rows();

  Table table_;
  OGRFeatureDefn* definition_;
  std::vector<int> columns_;
  std::optional<std::vector<StoredRow>> rows_;
  GIntBig next_ = 0;
};

/// Reports the exception that is being handled as an error of GDAL's.
void reportCurrentException() noexcept;

}  // namespace convex_cover
