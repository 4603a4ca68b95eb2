#pragma once

#include "tools/cover/cover_tables.h"
#include "tools/reading/second_reading.h"

namespace convex_cover {

/// The input with a cover_id for each feature, split where its parts lie in several covers. It
/// holds no feature: the rows come from a second reading. Make it with std::make_shared.
class LabelledInput : public std::enable_shared_from_this<LabelledInput> {
 public:
  /// `fields` end with all of the source's own. `transform` leads to the CRS of the covers.
  LabelledInput(std::shared_ptr<Source> source, const std::vector<int>& fields,
                Transform transform);

  /// Takes each record of the first reading.
  void note(const Record& record);

  Table table(const std::shared_ptr<const CoverTables>& covers);

 private:
  void giveRows(const CoverTables& covers, GeometryType type, const RowHandler& handle);

  SecondReading again_;
  Transform transform_;
  std::size_t featureCount_ = 0;
  /// The layer's declared type cannot be trusted: mixed files declare that of their first feature.
  std::optional<GeometryType> commonType_;
};

}  // namespace convex_cover
