#include "tools/cover/labelled_table.h"

#include <algorithm>
#include <cstring>

#include "layers/text.h"
#include "layers/wkb_reader.h"

namespace convex_cover {
namespace {

GeometryType typeOfWkb(const std::string& bytes) {
  GeometryType type = 0;
  std::memcpy(&type, bytes.data() + 1, sizeof type);
  return type;
}

/// The layer's declared type cannot be trusted: mixed files declare that of their first feature.
GeometryType commonGeometryType(const std::deque<KeptFeature>& features, GeometryType declared) {
  std::optional<GeometryType> common;
  for (const KeptFeature& feature : features) {
    if (feature.wkb.empty()) continue;
    const GeometryType type = typeOfWkb(feature.wkb);
    if (common && multiType(*common) != multiType(type)) return kMixedGeometry;
    common = common.value_or(type) == type && declared != multiType(type) ? type : multiType(type);
  }
  return common.value_or(declared);
}

std::string collection(GeometryType type, const std::vector<std::string_view>& members) {
  std::string bytes;
  wkb::append(bytes, wkb::kNativeOrder, type, static_cast<std::uint32_t>(members.size()));
  for (const std::string_view member : members) bytes += member;
  return bytes;
}

/// For each cover_id, a collection like `whole` of the parts in that cover.
std::map<std::int32_t, std::string> splitByCover(const std::string& whole,
                                                 std::span<const std::int32_t> coverIds) {
  Parts parts;
  readWkb(unsignedBytes(whole), parts);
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

Table labelledTable(const std::shared_ptr<const CoverTables>& covers, const Source& source,
                    std::deque<KeptFeature> features) {
  Table table;
  table.geometryType = commonGeometryType(features, source.geometryType);
  table.crs = covers->origins().crs;
  table.rowCount = features.size();
  for (const Field& field : source.fields) table.addCopiedField(field);
  const Field label = coverIdField();
  for (Field& field : table.fields) {
    if (equalsIgnoringCase(field.name, label.name)) {
      field.name = unusedName(table.fields, label.name);
    }
  }
  table.addField(label);

  table.forEachRow = [covers, type = table.geometryType,
                      kept = std::make_shared<std::deque<KeptFeature>>(std::move(features))](
                         const RowHandler& handle) {
    const std::vector<std::int32_t> coverIds = covers->coverIdsOfShapes();
    std::vector<Value> values;
    const auto give = [&](const Value& coverId, const std::string& bytes) {
      values.back() = coverId;
      const bool fits = bytes.empty() || type == kMixedGeometry || type == typeOfWkb(bytes);
      fits ? handle({values, {}, bytes}) : handle({values, {}, collection(type, {bytes})});
    };
    std::size_t shape = 0;
    for (std::size_t i = 0; i < kept->size(); ++i) {
      const KeptFeature& feature = (*kept)[i];
      values.resize(feature.values.size() + 1);
      std::ranges::copy(feature.values, values.begin());
      const std::size_t first = shape;
      while (shape < coverIds.size() && covers->origins().featureOf[shape] == i) ++shape;
      const auto ids = std::span(coverIds).subspan(first, shape - first);
      if (ids.empty()) {
        give({}, feature.wkb);
      } else if (std::ranges::count(ids, ids[0]) == std::ssize(ids)) {
        give(std::int64_t{ids[0]}, feature.wkb);
      } else {
        for (const auto& [id, bytes] : splitByCover(feature.wkb, ids))
          give(std::int64_t{id}, bytes);
      }
    }
  };
  return table;
}

}  // namespace convex_cover
