#include "command/hosted/frame_source.h"

#include <algorithm>
#include <cstring>

#include "geometry/wkb_reader.h"

namespace convex_cover {
namespace {

template <class Item>
Item itemAt(const std::string& block, std::size_t index) {
  Item item;
  std::memcpy(&item, block.data() + index * sizeof item, sizeof item);
  return item;
}

}  // namespace

FrameSource::FrameSource(const std::string& parameterName, const Json& frame, Channel& channel)
    : channel_(channel),
      rowCount_(frame.at("rowCount")),
      firstId_(frame.at("firstId")),
      hasRowField_(frame.at("hasRowField")) {
  parameter = parameterName;
  geometryType = frame.at("hasShapes") ? kMixedGeometry : kNoGeometry;
  for (const Json& field : frame.at("fields")) fields.push_back({field.at(0), field.at(1)});
}

const std::vector<Value>& FrameSource::column(int field) {
  const auto [entry, isNew] = columns_.try_emplace(field);
  std::vector<Value>& values = entry->second;
  if (!isNew) return values;
  const FieldType type = fields[field].type;
  const Json answer = channel_.ask("column", parameter, field);
  const std::string block = answer.is_null() ? channel_.receiveBlock() : "";
  values.reserve(rowCount_);
  for (std::size_t row = 0; row < rowCount_; ++row) {
    if (!answer.is_null()) {
      values.push_back(decodeValue(answer.at(row), type));
    } else if (type != FieldType::kReal) {
      values.emplace_back(itemAt<std::int64_t>(block, row));
    } else {
      const auto real = itemAt<double>(block, row);
      values.push_back(std::isnan(real) ? Value() : real);
    }
  }
  return values;
}

void FrameSource::receiveBatch() {
  batches_.push_back({channel_.receiveBlock(), channel_.receiveBlock(), channel_.receiveBlock()});
  receivedRows_ += batches_.back().shapes.size() / sizeof(Shape);
}

void FrameSource::read(const std::vector<int>& wantedFields, Progress& progress,
                       const RecordHandler& handle) {
  const int rowField = hasRowField_ ? static_cast<int>(fields.size()) - 1 : -1;
  const std::size_t rowAt = std::ranges::find(wantedFields, rowField) - wantedFields.begin();
  const bool copiesAll = rowAt < wantedFields.size();
  std::vector<std::pair<std::size_t, const std::vector<Value>*>> columns;
  for (std::size_t i = 0; i < wantedFields.size(); ++i) {
    const bool isCopy = copiesAll && i <= rowAt && i + fields.size() > rowAt;
    if (!isCopy) columns.emplace_back(i, &column(wantedFields[i]));
  }
  if (receivedRows_ < rowCount_) channel_.ask("shapes", parameter);

  Record record{firstId_, {}, std::vector<Value>(wantedFields.size())};
  std::string made;
  std::size_t row = 0;
  const auto readBatch = [&](const Batch& batch) {
    std::string_view points = batch.points;
    std::string_view others = batch.wkb;
    for (std::size_t i = 0; i < batch.shapes.size() / sizeof(Shape); ++i, ++row) {
      const auto [type, size] = itemAt<Shape>(batch.shapes, i);
      if (type == 0) {
        record.wkb = unsignedBytes(others.substr(0, size));
        others.remove_prefix(size);
      } else {
        made.clear();
        wkb::append(made, wkb::kNativeOrder, type);
        if (type == wkb::kPolygon) wkb::append(made, std::uint32_t{1});
        if (type != wkb::kPoint) wkb::append(made, size);
        record.wkb = unsignedBytes(made += points.substr(0, size * sizeof(Point)));
        points.remove_prefix(size * sizeof(Point));
      }
      for (const auto& [at, values] : columns) record.values[at] = (*values)[row];
      if (copiesAll) record.values[rowAt] = record.featureId;
      progress.tick(static_cast<double>(row), static_cast<double>(rowCount_));
      handle(record);
      ++record.featureId;
    }
  };
  try {
    for (std::size_t batch = 0; row < rowCount_; ++batch) {
      if (batch == batches_.size()) receiveBatch();
      readBatch(batches_[batch]);
    }
  } catch (...) {
    while (receivedRows_ < rowCount_) receiveBatch();  // Or they would pass for the next request.
    throw;
  }
}

}  // namespace convex_cover
