#pragma once

#include <optional>

#include "data/value.h"
#include "ogr/arrow/arrow_api.h"

namespace convex_cover {

/// Where one of GDAL's fields is in each batch of a stream, whose schema must outlive it.
class ArrowColumn {
 public:
  /// Nothing unless just one column has the name. GDAL names a member of a struct PARENT.MEMBER.
  static std::optional<ArrowColumn> find(const ArrowSchema& batch, std::string_view name);

  /// Whether its values can be read as that type. Unsigned 64-bit integers and decimals can be read
  /// as text, with every digit.
  bool gives(FieldType type) const;

  /// Whether it holds unsigned 64-bit integers, or lists of them.
  bool isUnsigned64() const;

  /// It must give the type. bytesAt() is for a geometry, and is empty for NULL.
  Value valueAt(const ArrowArray& batch, std::int64_t row, FieldType type) const;
  std::string_view bytesAt(const ArrowArray& batch, std::int64_t row) const;

 private:
  /// Its own array, to which `row` is moved. Null where a struct round it is NULL.
  const ArrowArray* arrayIn(const ArrowArray& batch, std::int64_t& row) const;

  std::vector<std::int64_t> path_;  ///< From child to child.
  const ArrowSchema* schema_ = nullptr;
};

}  // namespace convex_cover
