#pragma once

#include <set>

#include "driver/table_layer.h"
#include "tools/tool.h"

namespace convex_cover {

/// A run's tables as layers, and its scalars as metadata.
class ResultDataset : public GDALDataset {
 public:
  ResultDataset(const Tool& tool, const std::set<std::string>& wanted, Results results) {
    for (const Parameter* output : tool.ofKind(Parameter::Kind::kOutput)) {
      if (!wanted.contains(output->name)) continue;
      layers_.push_back(
          std::make_unique<TableLayer>(output->layer, std::move(results.tables.at(output->name))));
    }
    for (const Scalar& scalar : tool.scalars) {
      const FieldType type = scalar.isVerdict ? FieldType::kBoolean : FieldType::kInteger64;
      GDALDataset::SetMetadataItem(scalar.name.c_str(),
                                   toText(results.scalars.at(scalar.name), type).c_str());
    }
  }

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  int GetLayerCount() const override {
    return static_cast<int>(layers_.size());
  }
  const OGRLayer* GetLayer(int index) const override {
    return layerAt(index);
  }
#else
  int GetLayerCount() override {
    return static_cast<int>(layers_.size());
  }
  OGRLayer* GetLayer(int index) override {
    return layerAt(index);
  }
#endif

 private:
  OGRLayer* layerAt(int index) const {
    return index >= 0 && index < std::ssize(layers_) ? layers_[index].get() : nullptr;
  }

  std::vector<std::unique_ptr<TableLayer>> layers_;
};

}  // namespace convex_cover
