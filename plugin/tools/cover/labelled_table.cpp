#include "tools/cover/labelled_table.h"

#include <algorithm>
#include <cstring>

#include "support/text.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

GeometryType typeOfWkb(std::string_view bytes) {
  GeometryType type = 0;
  std::memcpy(&type, bytes.data() + 1, sizeof type);
  return type;
}

std::string_view wkbOf(const Record& record) {
  return {reinterpret_cast<const char*>(record.wkb.data()), record.wkb.size()};
}

std::string collection(GeometryType type, const std::vector<std::string_view>& members) {
  std::string bytes;
  wkb::append(bytes, wkb::kNativeOrder, type, static_cast<std::uint32_t>(members.size()));
  for (const std::string_view member : members) bytes += member;
  return bytes;
}

/// For each cover_id, a collection like `whole` of the parts in that cover. Nothing if there is not
/// one ID for each part.
std::map<std::int32_t, std::string> splitByCover(std::string_view whole,
                                                 std::span<const std::int32_t> coverIds) {
  Parts parts;
  if (!whole.empty()) readWkb(unsignedBytes(whole), parts);
  if (parts.list.size() != coverIds.size()) return {};
  std::map<std::int32_t, std::vector<std::string_view>> partsOfCover;
  for (std::size_t i = 0; i < coverIds.size(); ++i) {
    const Part& part = parts.list[i];
    partsOfCover[coverIds[i]].emplace_back(&whole[part.firstByte], part.endByte - part.firstByte);
  }
  std::map<std::int32_t, std::string> split;
  for (const auto& [id, members] : partsOfCover) split[id] = collection(typeOfWkb(whole), members);
  return split;
}

}  // namespace

LabelledInput::LabelledInput(std::shared_ptr<Source> source, const std::vector<int>& fields,
                             Transform transform)
    : again_(std::move(source), fields), transform_(std::move(transform)) {}

void LabelledInput::note(const Record& record) {
  again_.note(record);
  ++featureCount_;
  if (record.wkb.empty() || commonType_ == kMixedGeometry) return;
  const GeometryType type = typeOfWkb(wkbOf(record));
  const GeometryType before = commonType_.value_or(type);
  const bool staysSingle = before == type && again_.source().geometryType != multiType(type);
  commonType_ = multiType(before) != multiType(type) ? kMixedGeometry
                : staysSingle                        ? type
                                                     : multiType(type);
}

Table LabelledInput::table(const std::shared_ptr<const CoverTables>& covers) {
  const Source& source = again_.source();
  Table table;
  table.geometryType = commonType_.value_or(source.geometryType);
  table.crs = covers->origins().crs;
  table.rowCount = featureCount_;
  for (const Field& field : source.fields) table.addCopiedField(field);
  const Field label = coverIdField();
  for (Field& field : table.fields) {
    if (equalsIgnoringCase(field.name, label.name)) {
      field.name = unusedName(table.fields, label.name);
    }
  }
  table.addField(label);
  table.forEachRow = [self = shared_from_this(), covers,
                      type = table.geometryType](const RowHandler& handle) {
    try {
      self->giveRows(*covers, type, handle);
    } catch (const BadGeometry&) {
      self->again_.failAsChanged();
    }
  };
  return table;
}

void LabelledInput::giveRows(const CoverTables& covers, GeometryType type,
                             const RowHandler& handle) {
  const Source& source = again_.source();
  const CoverTables::Origins& origins = covers.origins();
  const std::vector<std::int32_t> coverIds = covers.coverIdsOfShapes();
  std::vector<Value> values(source.fields.size() + 1);
  const auto give = [&](const Value& coverId, std::string_view bytes) {
    values.back() = coverId;
    const bool fits = bytes.empty() || type == kMixedGeometry || type == typeOfWkb(bytes);
    fits ? handle({values, {}, bytes}) : handle({values, {}, collection(type, {bytes})});
  };
  std::size_t feature = 0;
  std::size_t shape = 0;
  std::string moved;
  again_.replay([&](const Record& record) {
    std::ranges::copy(std::span(record.values).last(source.fields.size()), values.begin());
    std::string_view wkb = wkbOf(record);
    if (transform_ && !wkb.empty()) {
      movePoints(moved = wkb, [&](std::span<Point> points) {
        moveFeature(points, transform_, origins.crs, source, record.featureId);
      });
      wkb = moved;
    }
    const std::size_t first = shape;
    while (shape < coverIds.size() && origins.featureOf[shape] == feature) ++shape;
    ++feature;
    const auto ids = std::span(coverIds).subspan(first, shape - first);
    if (ids.empty()) return give({}, wkb);
    if (std::ranges::count(ids, ids[0]) == std::ssize(ids)) return give(std::int64_t{ids[0]}, wkb);
    const std::map<std::int32_t, std::string> split = splitByCover(wkb, ids);
    if (split.empty()) again_.failAsChanged();
    for (const auto& [id, bytes] : split) give(std::int64_t{id}, bytes);
  });
}

}  // namespace convex_cover
