#pragma once

#include "ids.h"
#include "reading/shape_reader.h"

namespace convex_cover {

/// The IDs of a layer's features: one each, or a list each.
class SourceIds {
 public:
  explicit SourceIds(bool areLists = false) : areLists_(areLists) {}

  /// Adds the next feature's. Fails if a list is expected and the value is none.
  void add(const QVariant& value, qint64 featureId);

  std::span<const Id> of(std::size_t feature) const {
    if (!areLists_) return std::span(ids_).subspan(feature, 1);
    return std::span(ids_).subspan(starts_[feature], starts_[feature + 1] - starts_[feature]);
  }

  bool areLists() const { return areLists_; }
  QMetaType::Type type() const { return commonType(ids_); }

  /// Warns of NULL IDs, and of IDs that several features share.
  void warnOfAmbiguity(Progress& progress) const;

 private:
  bool areLists_;
  std::vector<Id> ids_;
  std::vector<std::size_t> starts_{0};
};

/// The values of the group fields, for each feature.
class GroupValues {
 public:
  explicit GroupValues(std::size_t fieldCount = 0) : fieldCount_(fieldCount) {}

  void add(std::span<const QVariant> values) {
    values_.insert(values_.end(), values.begin(), values.end());
  }

  std::span<const QVariant> of(std::size_t feature) const {
    return std::span(values_).subspan(feature * fieldCount_, fieldCount_);
  }

  /// A number for each shape that rises with its values, NULL first. Empty without group fields.
  std::vector<std::uint32_t> numbers(const LayerShapes& layer, Progress& progress) const;

 private:
  std::size_t fieldCount_;
  std::vector<QVariant> values_;
};

}  // namespace convex_cover
