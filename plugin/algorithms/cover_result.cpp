#include "algorithms/cover_result.h"

#include <convex_cover/detail/prefetch.h>
#include <convex_cover/measures.h>

#include <algorithm>

#include "messages.h"

namespace convex_cover {

CoverResult::CoverResult(Covers covers, Sources sources)
    : covers_(std::move(covers)), sources_(std::move(sources)), idType_(sources_.ids.type()) {
  for (std::uint32_t i = 0; i < covers_.size(); ++i) {
    const std::size_t corners = covers_.corners(i).size();
    byKind_[corners == 1 ? kPoint : corners == 2 ? kSegment : kPolygon].push_back(i);
  }
}

template <class Action>
void CoverResult::forEachCover(Kind first, Kind last, Action action) const {
  int id = 0;
  for (int kind = 0; kind < first; ++kind) id += byKind_[kind].size();
  for (int kind = first; kind <= last; ++kind) {
    // Covers are in order of place, so their corners and IDs are scattered in memory.
    const std::vector<std::uint32_t>& covers = byKind_[kind];
    for (std::size_t i = 0; i < covers.size(); ++i) {
      const auto ahead = [&](std::size_t by) {
        return covers[std::min(i + by, covers.size() - 1)];
      };
      const std::uint32_t feature = sources_.featureOf[covers_.members(ahead(2)).front()];
      CONVEX_COVER_PREFETCH(&sources_.featureOf[covers_.members(ahead(4)).front()]);
      CONVEX_COVER_PREFETCH(sources_.ids.of(feature).data());
      CONVEX_COVER_PREFETCH(&covers_.corners(ahead(2)).front());
      CONVEX_COVER_PREFETCH(&covers_.corners(ahead(2)).back());
      action(covers[i], ++id);
    }
  }
}

int CoverResult::collectIds(std::uint32_t cover, std::vector<Id>& ids) const {
  ids.clear();
  int features = 0;
  std::uint32_t previous = UINT32_MAX;
  for (const std::uint32_t shape : covers_.members(cover)) {
    const std::uint32_t feature = sources_.featureOf[shape];
    if (feature == std::exchange(previous, feature)) continue;
    ++features;
    std::ranges::copy(sources_.ids.of(feature), std::back_inserter(ids));
  }
  if (!std::ranges::is_sorted(ids, isBefore)) std::ranges::sort(ids, isBefore);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return sources_.ids.areLists() ? static_cast<int>(ids.size()) : features;
}

std::vector<int> CoverResult::coverIdsOfShapes() const {
  std::vector<int> ids(sources_.featureOf.size());
  forEachCover(kPolygon, kPoint, [&](std::uint32_t cover, int id) {
    for (const std::uint32_t shape : covers_.members(cover)) ids[shape] = id;
  });
  return ids;
}

Table CoverResult::coverTable(Kind kind) const {
  using compat::WkbType;
  Table table;
  table.geometryType = std::array{WkbType::Polygon, WkbType::LineString, WkbType::Point}[kind];
  table.style = std::array{"cover_polygons.qml", "cover_lines.qml", "cover_points.qml"}[kind];
  table.crs = sources_.crs;
  table.rowCount = count(kind);
  table.addField("cover_id", QMetaType::Int, tr("Cover ID"));
  table.listField = table.fields.size();
  table.addField("source_ids", QMetaType::QString, tr("Source IDs"));
  table.addField("n_sources", QMetaType::Int, tr("Number of sources"));
  table.addField("area", QMetaType::Double, tr("Area"));
  table.addField("perimeter", QMetaType::Double, tr("Perimeter"));
  for (const QgsField& field : sources_.groupFields) table.addCopiedField(field);
  table.links = std::make_shared<Table>(linkTable(kind, kind));
  table.linksParameter = "LINKS";
  table.forEachRow = [this, kind, size = table.fields.size()](const RowHandler& handle) {
    Row row{QgsAttributes(size)};
    std::vector<Id> ids;
    forEachCover(kind, kind, [&](std::uint32_t cover, int id) {
      row.corners = covers_.corners(cover);
      const int sourceCount = collectIds(cover, ids);
      QVariant* value = row.values.data();
      *value++ = id;
      *value++ = toJsonArray(ids);
      *value++ = sourceCount;
      *value++ = area(row.corners);
      *value++ = perimeter(row.corners);
      std::ranges::copy(sources_.groups.of(sources_.featureOf[covers_.members(cover)[0]]), value);
      handle(row);
    });
  };
  return table;
}

Table CoverResult::linkTable() const {
  return linkTable(kPolygon, kPoint);
}

Table CoverResult::linkTable(Kind first, Kind last) const {
  Table table;
  table.rowCount = sources_.featureOf.size();
  table.addField("cover_id", QMetaType::Int, tr("Cover ID"));
  table.addField("source_id", idType_, tr("Source ID"));
  table.forEachRow = [this, first, last](const RowHandler& handle) {
    Row row{QgsAttributes(2)};
    std::vector<Id> ids;
    forEachCover(first, last, [&](std::uint32_t cover, int id) {
      collectIds(cover, ids);
      row.values[0] = id;
      for (const Id& source : ids) {
        row.values[1] = toVariant(source, idType_);
        handle(row);
      }
    });
  };
  return table;
}

Table CoverResult::mergeTable() const {
  Table table;
  table.geometryType = compat::WkbType::LineString;
  table.style = "merges.qml";
  table.crs = sources_.crs;
  table.rowCount = covers_.merges().size();
  table.addField("step", QMetaType::Int, tr("Step"));
  table.addField("cover_id", QMetaType::Int, tr("Cover ID"));
  table.addField("source_a", idType_, tr("Source in the growing cover"));
  table.addField("source_b", idType_, tr("Source that it reached"));
  table.forEachRow = [this](const RowHandler& handle) {
    const std::vector<int> coverIds = coverIdsOfShapes();
    const auto idOf = [&](std::uint32_t shape) {
      const std::span<const Id> ids = sources_.ids.of(sources_.featureOf[shape]);
      return ids.empty() ? QVariant() : toVariant(ids[0], idType_);
    };
    int step = 0;
    for (const Merge merge : covers_.merges()) {
      const std::array ends{sources_.centres[merge.first], sources_.centres[merge.second]};
      handle(
          {QVector<QVariant>{++step, coverIds[merge.first], idOf(merge.first), idOf(merge.second)},
           ends});
    }
  };
  return table;
}

}  // namespace convex_cover
