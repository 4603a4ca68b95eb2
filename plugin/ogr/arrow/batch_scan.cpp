#include "ogr/arrow/batch_scan.h"

#include <algorithm>

#include "geometry/plain_wkb.h"
#include "geometry/wkb_reader.h"
#include "ogr/fields.h"
#include "support/message.h"

namespace convex_cover {

std::unique_ptr<BatchScan> BatchScan::of(OGRLayerH layer, const Format& format,
                                         const Request& request) {
  // FlatGeobuf's batches drop the zone of a time, and those of GDAL 3.6 mix up its Booleans.
  const auto isPlain = [](const Column& column) {
    return column.type != FieldType::kBoolean && column.type <= FieldType::kBinary;
  };
  if (!format.is(Format::kBatches) ||
      (!format.is(Format::kColumnar) && !std::ranges::all_of(request.columns, isPlain))) {
    return nullptr;
  }
  // With columns ignored, some drivers give batches that do not match their schema.
  for (const bool ignores : {true, false}) {
    ignoreColumns(
        layer, [&](int column) { return ignores && !request.asksFor(column); },
        ignores && request.geometryColumn == kNoColumn);
    auto scan = open(layer);
    if (!scan || (ignores && !scan->isInReadingOrder(layer))) continue;
    if (!scan->choose(layer, request)) return nullptr;
    if (!scan->fetchBatch() || scan->batch_.n_children == scan->schema_.n_children) return scan;
  }
  return nullptr;
}

std::unique_ptr<BatchScan> BatchScan::schemaOf(OGRLayerH layer) {
  ignoreColumns(layer, [](int) { return false; });
  return open(layer);
}

std::unique_ptr<BatchScan> BatchScan::open(OGRLayerH layer) {
  if (OGR_L_TestCapability(layer, "FastGetArrowStream") == 0) return nullptr;
  OGR_L_ResetReading(layer);
  auto scan = std::make_unique<BatchScan>();
  const bool hasKey = !orEmpty(OGR_L_GetFIDColumn(layer)).empty();
  const GdalErrors ignored;
  const bool isOpen =
      OGR_L_GetArrowStream(layer, &scan->stream_,
                           CStrings({hasKey ? "INCLUDE_FID=YES" : "INCLUDE_FID=NO"}).get()) &&
      scan->stream_.get_schema(&scan->stream_, &scan->schema_) == 0;
  return isOpen ? std::move(scan) : nullptr;
}

/// Where columns are ignored, Parquet's batches have the key, the fields and then the geometries,
/// but their schema has the order of the file.
bool BatchScan::isInReadingOrder(OGRLayerH layer) const {
  const Strings geometries = geometryColumnsOf(layer);
  const auto rankOf = [&](const ArrowSchema* child) {
    const std::string name = orEmpty(child->name);
    if (name == orEmpty(OGR_L_GetFIDColumn(layer))) return 0;
    return std::ranges::count(geometries, name) > 0 ? 2 : 1;
  };
  return schema_.n_children > 0 &&
         std::ranges::is_sorted(std::span(schema_.children, schema_.n_children), {}, rankOf);
}

bool BatchScan::choose(OGRLayerH layer, const Request& request) {
  const auto take = [&](std::optional<ArrowColumn>& column, std::string_view name, FieldType type) {
    column = find(name);
    return column && column->gives(type);
  };
  const std::string key = orEmpty(OGR_L_GetFIDColumn(layer));
  if (!key.empty() && !take(key_, key, FieldType::kInteger64)) return false;
  if (const Strings names = geometryColumnsOf(layer);
      !names.empty() && request.geometryColumn != kNoColumn) {
    const std::string& name = names[request.geometryColumn];
    if (!take(geometry_, name.empty() ? "wkb_geometry" : name, FieldType::kBinary)) return false;
  }
  const Fields fields = fieldsOf(layer);
  return std::ranges::all_of(request.columns, [&](const Column& column) {
    wanted_.push_back({std::nullopt, column.type});
    return column.index == kFeatureId ||
           take(wanted_.back().column, fields[column.index].name, column.type);
  });
}

bool BatchScan::fetchBatch() {
  batch_.reset();
  batch_.length = 0;
  if (stream_.get_next(&stream_, &batch_) == 0) return batch_.release != nullptr;
  const std::string cause = withoutPassword(orEmpty(stream_.get_last_error(&stream_)));
  throw Failure(cause.empty() ? "GDAL gives no reason" : cause);
}

bool BatchScan::next(Record& record) {
  for (++row_; row_ >= batch_.length; row_ = 0) {
    if (batch_.release == nullptr || !fetchBatch()) return false;
    if (batch_.n_children != schema_.n_children)
      throw Failure("its batches have different columns");
  }
  const Value key = key_ ? key_->valueAt(batch_, row_, FieldType::kInteger64) : Value();
  record.featureId = isNull(key) ? rowsGiven_ : std::get<std::int64_t>(key);
  ++rowsGiven_;
  for (std::size_t i = 0; i < wanted_.size(); ++i) {
    const auto& [column, type] = wanted_[i];
    record.values[i] = column ? column->valueAt(batch_, row_, type) : record.featureId;
  }
  std::string_view wkb = geometry_ ? geometry_->bytesAt(batch_, row_) : "";
  if (!wkb.empty() && !isPlainWkb(wkb)) {
    exportWkb(geometryOfWkb(wkb).get(), converted_);
    wkb = converted_;
    if (wkb.empty()) throw Failure(say("the geometry of feature {} is not WKB", record.featureId));
  }
  record.wkb = unsignedBytes(wkb);
  return true;
}

}  // namespace convex_cover
