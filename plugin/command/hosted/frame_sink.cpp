#include "command/hosted/frame_sink.h"

#include <algorithm>
#include <charconv>

#include "command/interruption.h"

namespace convex_cover {
namespace {

/// Appends the items of a JSON array, unless one is no integer.
bool appendIntegers(const Value& list, std::string& block) {
  const auto* text = std::get_if<std::string>(&list);
  if (text == nullptr || !text->starts_with('[') || !text->ends_with(']')) return false;
  const char* const last = &text->back();
  for (const char* at = text->data() + 1; at < last;) {
    std::int64_t item = 0;
    const auto [end, error] = std::from_chars(at, last, item);
    if (error != std::errc() || (end != last && *end != ',')) return false;
    wkb::append(block, item);
    at = end + 1;
  }
  return true;
}

class FrameSink {
 public:
  FrameSink(const Table& table, Channel& channel)
      : table_(table), channel_(channel), columns_(table.fields.size()) {}

  void add(const Row& row) {
    constexpr std::size_t kBatchBytes = 1 << 20;
    const std::size_t corners = row.corners.size();
    if (corners > 0) {
      wkb::append(sizes_, static_cast<std::int32_t>(corners + (corners > 2 ? 1 : 0)));
      points_.append(reinterpret_cast<const char*>(row.corners.data()), row.corners.size_bytes());
      if (corners > 2) wkb::append(points_, row.corners[0]);
    } else {
      wkb::append(sizes_, -static_cast<std::int32_t>(row.wkb.size()));
      wkb_ += row.wkb;
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) columns_[i].push_back(row.values[i]);
    if (sizes_.size() * 8 + points_.size() + wkb_.size() >= kBatchBytes) send();
  }

  void send() {
    if (interruption::isRequested()) throw Cancelled();
    for (std::string* block : {&sizes_, &points_, &wkb_}) {
      channel_.sendBlock(*block);
      block->clear();
    }
    Json entries = Json::array();
    for (int i = 0; i < std::ssize(columns_); ++i) {
      entries.push_back(sendColumn(columns_[i], table_.fields[i].type, i == table_.listField));
      columns_[i].clear();
    }
    channel_.tell("rows", entries);
  }

 private:
  Json sendColumn(const std::vector<Value>& values, FieldType type, bool holdsLists) {
    std::string numbers;
    std::string ends;
    const auto add = [&](const Value& value) {
      if (holdsLists) {
        if (!appendIntegers(value, numbers)) return false;
        wkb::append(ends, static_cast<std::int64_t>(numbers.size() / 8));
      } else if (type == FieldType::kReal && std::holds_alternative<double>(value)) {
        wkb::append(numbers, std::get<double>(value));
      } else if (type < FieldType::kReal && std::holds_alternative<std::int64_t>(value)) {
        wkb::append(numbers, std::get<std::int64_t>(value));
      } else {
        return false;
      }
      return true;
    };
    if (values.empty() || !std::all_of(values.begin(), values.end(), add)) {
      Json cells = Json::array();
      for (const Value& value : values) cells.push_back(encodeValue(value, type));
      return cells;
    }
    channel_.sendBlock(numbers);
    if (holdsLists) channel_.sendBlock(ends);
    return holdsLists ? "lists" : type == FieldType::kReal ? "float64" : "int64";
  }

  const Table& table_;
  Channel& channel_;
  std::string sizes_;
  std::string points_;
  std::string wkb_;
  std::vector<std::vector<Value>> columns_;
};

}  // namespace

void sendTable(const std::string& name, const Table& table, const std::string& crs,
               Channel& channel) {
  Json fields = Json::array();
  for (int i = 0; i < std::ssize(table.fields); ++i) {
    const Field& field = table.fields[i];
    fields.push_back({{"name", field.name},
                      {"type", i == table.listField ? Json("ids") : Json(field.type)},
                      {"isCopied", field.isCopied}});
  }
  channel.tell("table", name, fields, table.geometryType != kNoGeometry, crs);
  FrameSink sink(table, channel);
  table.forEachRow([&](const Row& row) { sink.add(row); });
  sink.send();
}

}  // namespace convex_cover
