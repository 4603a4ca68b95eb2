#include "ogr/arrow/batch_scan.h"

#include <algorithm>

#include "geometry/plain_wkb.h"
#include "geometry/wkb_reader.h"
#include "ogr/fields.h"
#include "support/message.h"

namespace convex_cover {
namespace {

std::string_view formatsOf(FieldType type) {
  switch (type) {
    case FieldType::kBoolean:
      return "b";
    case FieldType::kInteger:
    case FieldType::kInteger64:
      return "il";
    case FieldType::kReal:
      return "g";
    case FieldType::kText:
      return "uU";
    case FieldType::kBinary:
      return "zZ";
    default:
      return "";
  }
}

template <class Item>
Item itemAt(const ArrowArray& array, std::int64_t at) {
  return static_cast<const Item*>(array.buffers[1])[at];
}

bool bitAt(const void* bits, std::int64_t at) {
  return (static_cast<const unsigned char*>(bits)[at / 8] >> at % 8 & 1) != 0;
}

bool isNullAt(const ArrowArray& array, std::int64_t at) {
  return array.null_count != 0 && array.buffers[0] != nullptr && !bitAt(array.buffers[0], at);
}

}  // namespace

std::unique_ptr<BatchScan> BatchScan::of(OGRLayerH layer, int geometryColumn,
                                         const std::vector<int>& columns) {
  if (OGR_L_TestCapability(layer, "FastGetArrowStream") == 0) return nullptr;
  const std::string key = orEmpty(OGR_L_GetFIDColumn(layer));
  auto scan = std::make_unique<BatchScan>();
  CStrings options({key.empty() ? "INCLUDE_FID=NO" : "INCLUDE_FID=YES"});
  if (const GdalErrors ignored; !OGR_L_GetArrowStream(layer, &scan->stream_, options.get()) ||
                                scan->stream_.get_schema(&scan->stream_, &scan->schema_) != 0) {
    return nullptr;
  }
  if (!key.empty() && !(scan->key_ = scan->find(key, "il"))) return nullptr;
  if (const Strings names = geometryColumnsOf(layer); !names.empty()) {
    const std::string& name = names[geometryColumn];
    scan->geometry_ = scan->find(name.empty() ? "wkb_geometry" : name, "zZ");
    if (!scan->geometry_) return nullptr;
  }
  const Fields fields = fieldsOf(layer);
  for (const int column : columns) {
    const std::optional<Column> found =
        column == kFeatureId ? Column{kFeatureId, 'l'}
                             : scan->find(fields[column].name, formatsOf(fields[column].type));
    if (!found) return nullptr;
    scan->columns_.push_back(*found);
  }
  // The Arrow driver leaves ignored columns out of its schema, but not out of its batches.
  if (scan->fetchBatch() || scan->batch_.release == nullptr) return scan;
  scan.reset();
  OGR_L_ResetReading(layer);
  return nullptr;
}

bool BatchScan::fetchBatch() {
  batch_.reset();
  batch_.length = 0;
  if (stream_.get_next(&stream_, &batch_) != 0) {
    failure_ = withoutPassword(orEmpty(stream_.get_last_error(&stream_)));
    if (failure_.empty()) failure_ = "GDAL gives no reason";
  } else if (batch_.release != nullptr && batch_.n_children != schema_.n_children) {
    failure_ = "its batches have different columns";
  }
  return failure_.empty() && batch_.release != nullptr;
}

std::optional<BatchScan::Column> BatchScan::find(const std::string& name,
                                                 std::string_view formats) const {
  const std::span children(schema_.children, schema_.n_children);
  const auto isNamed = [&](const ArrowSchema* child) { return name == orEmpty(child->name); };
  if (std::ranges::count_if(children, isNamed) != 1) return std::nullopt;
  const auto child = std::ranges::find_if(children, isNamed);
  const std::string_view format = (*child)->format;
  if (format.size() != 1 || formats.find(format) == formats.npos || (*child)->dictionary != nullptr)
    return std::nullopt;
  return Column{static_cast<int>(child - children.begin()), format[0]};
}

bool BatchScan::next(Record& record) {
  for (++row_; row_ >= batch_.length; row_ = 0) {
    if (batch_.release == nullptr || !fetchBatch()) return false;
  }
  const Value key = key_ ? valueIn(*key_) : Value();
  record.featureId = isNull(key) ? rowsGiven_ : std::get<std::int64_t>(key);
  ++rowsGiven_;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    record.values[i] = columns_[i].child == kFeatureId ? record.featureId : valueIn(columns_[i]);
  }
  std::string_view wkb = geometry_ ? bytesIn(*geometry_).value_or("") : "";
  if (!wkb.empty() && !isPlainWkb(wkb)) {
    exportWkb(geometryOfWkb(wkb).get(), converted_);
    wkb = converted_;
    if (wkb.empty()) failure_ = say("the geometry of feature {} is not WKB", record.featureId);
  }
  record.wkb = unsignedBytes(wkb);
  return failure_.empty();
}

std::optional<std::string_view> BatchScan::bytesIn(Column column) const {
  const ArrowArray& array = *batch_.children[column.child];
  const std::int64_t at = batch_.offset + array.offset + row_;
  if (isNullAt(array, at)) return std::nullopt;
  const bool isLarge = column.format == 'U' || column.format == 'Z';
  const auto offset = [&](std::int64_t i) {
    return isLarge ? itemAt<std::int64_t>(array, i) : itemAt<std::int32_t>(array, i);
  };
  const auto* bytes = static_cast<const char*>(array.buffers[2]);
  return std::string_view(bytes + offset(at), bytes + offset(at + 1));
}

Value BatchScan::valueIn(Column column) const {
  const ArrowArray& array = *batch_.children[column.child];
  const std::int64_t at = batch_.offset + array.offset + row_;
  if (isNullAt(array, at)) return {};
  switch (column.format) {
    case 'b':
      return std::int64_t{bitAt(array.buffers[1], at) ? 1 : 0};
    case 'i':
      return std::int64_t{itemAt<std::int32_t>(array, at)};
    case 'l':
      return itemAt<std::int64_t>(array, at);
    case 'g':
      return itemAt<double>(array, at);
    default:
      return std::string(bytesIn(column).value_or(""));
  }
}

}  // namespace convex_cover
