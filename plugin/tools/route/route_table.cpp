#include "tools/route/route_table.h"

#include <convex_cover/route.h>

namespace convex_cover {
namespace {

Value nullIfInfinite(double length) {
  return length < HUGE_VAL ? Value(length) : Value();
}

}  // namespace

void RouteTable::add(const Pair& pair, std::span<const Point> line) {
  ++count_;
  record_.clear();
  wkb::append(record_, pair);
  if (!line.empty()) {
    wkb::append(record_, wkb::kNativeOrder, wkb::kLineString,
                static_cast<std::uint32_t>(line.size()));
    record_.append(reinterpret_cast<const char*>(line.data()), line.size_bytes());
  }
  spool_.add(record_);
}

Table RouteTable::table(const Crs& crs) {
  const std::array types{sides_[0].ids.commonType(), sides_[1].ids.commonType()};
  Table table;
  table.fields = {{"from_id", types[0], "From"},
                  {"to_id", types[1], "To"},
                  {"length", FieldType::kReal, "Length"},
                  {"straight_length", FieldType::kReal, "Straight length"},
                  {"from_snap", FieldType::kReal, "Start moved"},
                  {"to_snap", FieldType::kReal, "End moved"}};
  if (hasLines_) {
    table.geometryType = wkb::kLineString;
    table.crs = crs;
  }
  table.rowCount = count_;
  table.forEachRow = [self = shared_from_this(), types](const RowHandler& handle) {
    std::array<Value, 6> values;
    self->spool_.forEach([&](std::string_view record) {
      Pair pair;
      std::memcpy(&pair, record.data(), sizeof pair);
      for (const int end : {0, 1}) {
        const Side& side = self->sides_[end];
        const std::uint32_t place = end == 0 ? pair.from : pair.to;
        const bool isKnown = place != Routes::kNone;
        values[end] = isKnown ? toValue(side.ids[place], types[end]) : Value();
        values[4 + end] = nullIfInfinite(isKnown ? side.moves[place] : HUGE_VAL);
      }
      values[2] = nullIfInfinite(pair.length);
      values[3] = nullIfInfinite(pair.straightLength);
      handle({values, {}, record.substr(sizeof pair)});
    });
  };
  return table;
}

}  // namespace convex_cover
