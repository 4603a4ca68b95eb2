#include <QRegularExpression>
#include <map>

#include "algorithms/cover_result.h"
#include "messages.h"

namespace convex_cover {
namespace {

/// The layer's declared type cannot be trusted: mixed files declare that of their first feature.
compat::WkbType commonGeometryType(const std::vector<QgsFeature>& features,
                                   compat::WkbType declared) {
  std::optional<compat::WkbType> common;
  for (const QgsFeature& feature : features) {
    if (!feature.hasGeometry()) continue;
    const compat::WkbType type = feature.geometry().wkbType();
    if (common && QgsWkbTypes::multiType(*common) != QgsWkbTypes::multiType(type)) {
      return compat::WkbType::Unknown;
    }
    common = !common || *common == type ? type : QgsWkbTypes::multiType(type);
  }
  return common.value_or(declared);
}

/// For each cover_id, a collection like `geometry` of the parts in that cover.
std::map<int, QgsGeometry> splitByCover(const QgsGeometry& geometry,
                                        std::span<const int> coverIds) {
  if (std::ranges::count(coverIds, coverIds[0]) == std::ssize(coverIds))
    return {{coverIds[0], geometry}};
  const std::string whole = geometry.asWkb().toStdString();
  Parts parts;
  readWkb(unsignedBytes(whole), parts);
  std::map<int, std::vector<Part>> partsOfCover;
  for (std::size_t i = 0; i < coverIds.size(); ++i)
    partsOfCover[coverIds[i]].push_back(parts.list[i]);

  std::map<int, QgsGeometry> split;
  for (const auto& [id, list] : partsOfCover) {
    std::string bytes;
    wkb::append(bytes, wkb::kNativeOrder, static_cast<std::uint32_t>(geometry.wkbType()),
                static_cast<std::uint32_t>(list.size()));
    for (const Part& part : list)
      bytes.append(whole, part.firstByte, part.endByte - part.firstByte);
    split[id].fromWkb(QByteArray::fromStdString(bytes));
  }
  return split;
}

}  // namespace

Table labelledTable(const CoverResult& result, const Input& input, const ShapeRequest& request) {
  const CoverResult::Sources& sources = result.sources();
  Table table;
  table.geometryType = commonGeometryType(sources.features, input.geometryType());
  table.crs = sources.crs;
  table.rowCount = sources.features.size();
  table.usesOnlyCorners = false;
  for (const QgsField& field : input.fields()) table.addCopiedField(field);
  const int taken = table.fields.names().indexOf(QRegularExpression("(?i)cover_id"));
  if (taken >= 0) table.fields.rename(taken, table.unusedName("cover_id"));
  table.addField("cover_id", QMetaType::Int, tr("Cover ID"));

  table.forEachRow = [&result, &sources, transform = transformFor(input, request),
                      isMulti =
                          QgsWkbTypes::isMultiType(table.geometryType)](const RowHandler& handle) {
    const std::vector<int> coverIds = result.coverIdsOfShapes();
    const auto give = [&](const QgsFeature& feature, const QVariant& id, QgsGeometry geometry) {
      if (transform && !geometry.isEmpty()) geometry.transform(*transform);
      if (isMulti) geometry.convertToMultiType();
      handle({feature.attributes() << id, {}, geometry});
    };
    std::size_t shape = 0;
    for (std::size_t i = 0; i < sources.features.size(); ++i) {
      const QgsFeature& feature = sources.features[i];
      const std::size_t first = shape;
      while (shape < coverIds.size() && sources.featureOf[shape] == i) ++shape;
      if (shape == first) {
        give(feature, {}, feature.geometry());
        continue;
      }
      for (const auto& [id, geometry] :
           splitByCover(feature.geometry(), std::span(coverIds).subspan(first, shape - first))) {
        give(feature, id, geometry);
      }
    }
  };
  return table;
}

}  // namespace convex_cover
