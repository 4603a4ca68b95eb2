#pragma once

#include "data/table.h"
#include "ogr/arrow/arrow_api.h"

namespace convex_cover {

/// Rows gathered column by column, for GDAL to write as one Arrow batch.
class RowBatch {
 public:
  /// Whether the layer, which has the table's fields, takes batches itself, and these rows suit
  /// one.
  static bool suits(OGRLayerH layer, const Table& table);

  void add(const Fields& fields, std::span<const Value> values, std::string_view wkb);

  /// A batch becomes a row group, so it has as many rows as GDAL gives one.
  bool isFull() const;
  std::size_t size() const { return size_; }

  /// Leaves the batch empty. Returns false, or leaves a failure in GdalErrors, if it fails.
  bool writeTo(OGRLayerH layer);

 private:
  struct Column {
    void add(std::size_t row, char format, const Value& value);
    void addBytes(std::size_t row, std::optional<std::string_view> value);
    void noteNull(std::size_t row, bool isNull);

    std::vector<unsigned char> validity;
    std::int64_t nulls = 0;
    std::string data;
    std::vector<std::int32_t> offsets{0};  ///< Into `data`, for text and bytes.
  };

  std::vector<Column> columns_;  ///< The fields, and then the geometry.
  std::size_t size_ = 0;
};

}  // namespace convex_cover
