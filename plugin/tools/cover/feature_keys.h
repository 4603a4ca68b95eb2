#pragma once

#include <unordered_map>

#include "tools/reading/ids.h"
#include "tools/run.h"

namespace convex_cover {

/// The index of ID_FIELD, or -1 for the feature IDs. Warns if those will not match the user's data.
int idFieldOf(const Source& source, Run& run);

/// The IDs of a layer's features: one each, or a list each.
class SourceIds {
 public:
  explicit SourceIds(bool areLists = false) : areLists_(areLists) {}

  /// Adds the next feature's. Returns false if a list is expected and the value is none.
  bool add(const Value& value, FieldType type);

  /// Where the feature's IDs start and end in all().
  std::pair<std::size_t, std::size_t> rangeOf(std::size_t feature) const {
    return areLists_ ? std::pair(starts_[feature], starts_[feature + 1])
                     : std::pair(feature, feature + 1);
  }

  const IdColumn& all() const { return ids_; }
  bool areLists() const { return areLists_; }

  /// Warns of NULL IDs, and of IDs that several features share.
  void warnOfAmbiguity(Progress& progress) const;

 private:
  bool areLists_;
  IdColumn ids_;
  std::vector<std::size_t> starts_{0};
};

/// The values of the group fields. Each combination is kept once.
class GroupValues {
 public:
  explicit GroupValues(Fields fields = {}) : fields_(std::move(fields)) {}

  const Fields& fields() const { return fields_; }

  /// Adds the next feature's, which come first in `values`.
  void add(std::span<const Value> values);
  std::span<const Value> of(std::size_t feature) const;

  /// A number for each shape that rises with its values, NULL first. Empty without group fields.
  std::vector<std::uint32_t> numbers(std::span<const std::uint32_t> featureOfShape,
                                     Progress& progress) const;

 private:
  Fields fields_;
  std::vector<Value> values_;  ///< Of each combination in turn.
  std::unordered_map<std::string, std::uint32_t> combinations_;
  std::vector<std::uint32_t> combinationOf_;
};

}  // namespace convex_cover
