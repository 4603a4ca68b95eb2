#include "ogr/arrow/row_batch.h"

#include <algorithm>
#include <array>

#include "ogr/fields.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// Arrow's name for the type that GDAL gives the field's column, or null if we write no such.
const char* arrowFormatOf(const Field& field) {
  switch (field.type) {
    case FieldType::kInteger:
      return "i";
    case FieldType::kInteger64:
      return "l";
    case FieldType::kReal:
      return field.width == 0 ? "g" : nullptr;  // A width makes it a decimal.
    case FieldType::kText:
      return "u";
    case FieldType::kBinary:
      return "z";
    default:
      return nullptr;
  }
}

/// GDAL has done with the buffers when it returns, so they stay ours.
template <class Struct>
void releaseNothing(Struct* lent) {
  lent->release = nullptr;
}

}  // namespace

bool RowBatch::suits(OGRLayerH layer, const Table& table) {
  // GDAL adapts other geometries to the format only when they come as features.
  const bool isPlain =
      table.geometryType == kNoGeometry ||
      (table.geometryType >= wkb::kPoint && table.geometryType <= wkb::kMultiPolygon);
  return isPlain && OGR_L_TestCapability(layer, "FastWriteArrowBatch") != 0 &&
         std::ranges::all_of(table.fields, arrowFormatOf) &&
         std::ranges::equal(fieldsOf(layer), table.fields, {}, &Field::type, &Field::type);
}

void RowBatch::Column::noteNull(std::size_t row, bool isNull) {
  if (row % 8 == 0) validity.push_back(0);
  validity.back() |= (isNull ? 0 : 1) << row % 8;
  nulls += isNull ? 1 : 0;
}

void RowBatch::Column::addBytes(std::size_t row, std::optional<std::string_view> value) {
  noteNull(row, !value);
  data += value.value_or("");
  if (data.size() > INT32_MAX) fail("A value is over 2 GB, which this format does not hold.");
  offsets.push_back(static_cast<std::int32_t>(data.size()));
}

void RowBatch::Column::add(std::size_t row, char format, const Value& value) {
  if (format == 'u' || format == 'z') {
    if (const auto* text = std::get_if<std::string>(&value)) return addBytes(row, *text);
    return isNull(value) ? addBytes(row, {}) : addBytes(row, toText(value, FieldType::kText));
  }
  noteNull(row, isNull(value));
  const auto* real = std::get_if<double>(&value);
  const auto* held = std::get_if<std::int64_t>(&value);
  const std::int64_t integer = held != nullptr ? *held : 0;
  if (format == 'g')
    return wkb::append(data, real != nullptr ? *real : static_cast<double>(integer));
  if (format == 'l') return wkb::append(data, integer);
  wkb::append(data, static_cast<std::int32_t>(integer));
}

void RowBatch::add(const Fields& fields, std::span<const Value> values, std::string_view wkb) {
  columns_.resize(fields.size() + 1);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    columns_[i].add(size_, *arrowFormatOf(fields[i]), values[i]);
  }
  columns_.back().addBytes(size_++, wkb.empty() ? std::nullopt : std::optional(wkb));
}

bool RowBatch::isFull() const {
  std::size_t bytes = 0;
  for (const Column& column : columns_) bytes += column.data.size();
  return size_ == 65536 || bytes > 64 << 20;
}

bool RowBatch::writeTo(OGRLayerH layer) {
  if (size_ == 0) return true;
  constexpr std::int64_t kNullable = 2;
  const auto length = static_cast<std::int64_t>(size_);
  Fields fields = fieldsOf(layer);
  for (const std::string& name : geometryColumnsOf(layer))
    fields.push_back({name, FieldType::kBinary});

  struct Child {
    ArrowSchema schema;
    ArrowArray array;
    std::array<const void*, 3> buffers;
  };
  std::vector<Child> children(fields.size());
  std::vector<ArrowSchema*> schemas;
  std::vector<ArrowArray*> arrays;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Column& column = columns_[i];
    auto& [schema, array, buffers] = children[i];
    const bool hasOffsets = column.offsets.size() > 1;
    buffers = {column.validity.data(), column.data.data(), column.data.data()};
    if (hasOffsets) buffers[1] = column.offsets.data();
    schema = {.format = arrowFormatOf(fields[i]),
              .name = fields[i].name.c_str(),
              .flags = kNullable,
              .release = releaseNothing};
    array = {.length = length,
             .null_count = column.nulls,
             .n_buffers = hasOffsets ? 3 : 2,
             .buffers = buffers.data(),
             .release = releaseNothing};
    schemas.push_back(&schema);
    arrays.push_back(&array);
  }
  const void* noNulls = nullptr;
  const ArrowSchema schema{.format = "+s",
                           .name = "",
                           .n_children = std::ssize(fields),
                           .children = schemas.data(),
                           .release = releaseNothing};
  ArrowArray array{.length = length,
                   .n_buffers = 1,
                   .n_children = std::ssize(fields),
                   .buffers = &noNulls,
                   .children = arrays.data(),
                   .release = releaseNothing};
  const bool isWritten = OGR_L_WriteArrowBatch(layer, &schema, &array, nullptr);

  for (Column& column : columns_) {
    column.validity.clear();
    column.nulls = 0;
    column.data.clear();
    column.offsets.resize(1);
  }
  size_ = 0;
  return isWritten;
}

}  // namespace convex_cover
