#include "tools/cover/cover_tables.h"

#include <convex_cover/detail/prefetch.h>
#include <convex_cover/measures.h>

#include <algorithm>
#include <utility>

#include "data/json.h"

namespace convex_cover {

CoverTables::CoverTables(Covers covers, Origins origins)
    : covers_(std::move(covers)),
      origins_(std::move(origins)),
      idType_(origins_.ids.all().commonType()) {
  for (std::uint32_t i = 0; i < covers_.size(); ++i) {
    const std::size_t corners = covers_.corners(i).size();
    byDimension_[corners == 1 ? kPoint : corners == 2 ? kSegment : kPolygon].push_back(i);
  }
}

template <class Action>
void CoverTables::forEachCover(Dimension first, Dimension last, Action action,
                               std::span<const std::uint32_t> order) const {
  std::int64_t id = 0;
  for (int dimension = 0; dimension < first; ++dimension) id += byDimension_[dimension].size();
  for (int dimension = first; dimension <= last; ++dimension) {
    // Covers are in order of place, so their corners and IDs are scattered in memory.
    const std::vector<std::uint32_t>& covers = byDimension_[dimension];
    for (std::size_t i = 0; i < covers.size(); ++i) {
      const auto rowAhead = [&](std::size_t by) {
        const std::size_t at = std::min(i + by, covers.size() - 1);
        return order.empty() ? at : order[at];
      };
      const auto ahead = [&](std::size_t by) { return covers[rowAhead(by)]; };
      const std::uint32_t feature = origins_.featureOf[covers_.members(ahead(2)).front()];
      CONVEX_COVER_PREFETCH(&origins_.featureOf[covers_.members(ahead(4)).front()]);
      CONVEX_COVER_PREFETCH(origins_.ids.all().addressOf(origins_.ids.rangeOf(feature).first));
      CONVEX_COVER_PREFETCH(&covers_.corners(ahead(2)).front());
      CONVEX_COVER_PREFETCH(&covers_.corners(ahead(2)).back());
      action(ahead(0), origins_.coverIds.empty() ? id + 1 + static_cast<std::int64_t>(rowAhead(0))
                                                 : origins_.coverIds[ahead(0)]);
    }
    id += std::ssize(covers);
  }
}

std::int64_t CoverTables::Origins::collectIds(std::span<const std::uint32_t> shapes,
                                              std::vector<Id>& found) const {
  found.clear();
  std::int64_t features = 0;
  std::uint32_t previous = UINT32_MAX;
  for (const std::uint32_t shape : shapes) {
    const std::uint32_t feature = featureOf[shape];
    if (feature == std::exchange(previous, feature)) continue;
    ++features;
    const auto [begin, end] = ids.rangeOf(feature);
    for (std::size_t i = begin; i < end; ++i) found.push_back(ids.all()[i]);
  }
  if (!std::ranges::is_sorted(found, isBefore)) std::ranges::sort(found, isBefore);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return ids.areLists() ? std::ssize(found) : features;
}

std::vector<std::int32_t> CoverTables::coverIdsOfShapes() const {
  std::vector<std::int32_t> ids(origins_.featureOf.size());
  forEachCover(kPolygon, kPoint, [&](std::uint32_t cover, std::int64_t id) {
    for (const std::uint32_t shape : covers_.members(cover)) ids[shape] = id;
  });
  return ids;
}

Table CoverTables::coverTable(Dimension dimension, std::vector<std::uint32_t> order) const {
  Table table;
  table.geometryType = std::array{wkb::kPolygon, wkb::kLineString, wkb::kPoint}[dimension];
  table.crs = origins_.crs;
  table.rowCount = count(dimension);
  table.fields = {coverIdField(),
                  {"source_ids", FieldType::kText, "Source IDs"},
                  {"n_sources", FieldType::kInteger, "Number of sources"},
                  {"area", FieldType::kReal, "Area"},
                  {"perimeter", FieldType::kReal, "Perimeter"}};
  for (const Field& field : origins_.groups.fields()) table.addCopiedField(field);
  table.listField = 1;
  table.links = std::make_shared<Table>(linkTable(dimension, dimension));
  table.linksParameter = "LINKS";
  table.reordered = [this, alive = shared_from_this(), dimension](const RowOrder& orderOf) {
    return coverTable(dimension, orderOf(count(dimension), [&](std::size_t row) {
                        return covers_.corners(byDimension_[dimension][row]);
                      }));
  };
  table.forEachRow = [this, alive = shared_from_this(), dimension, order = std::move(order),
                      width = table.fields.size()](const RowHandler& handle) {
    std::vector<Value> values(width);
    std::vector<Id> ids;
    const auto give = [&](std::uint32_t cover, std::int64_t id) {
      const std::span<const Point> corners = covers_.corners(cover);
      const std::int64_t sourceCount = origins_.collectIds(covers_.members(cover), ids);
      Value* value = values.data();
      *value++ = id;
      *value++ = toJsonArray(ids);
      *value++ = sourceCount;
      *value++ = area(corners);
      *value++ = perimeter(corners);
      std::ranges::copy(origins_.groups.of(origins_.featureOf[covers_.members(cover)[0]]), value);
      handle({values, corners});
    };
    forEachCover(dimension, dimension, give, order);
  };
  return table;
}

Table CoverTables::linkTable(Dimension first, Dimension last) const {
  Table table;
  table.rowCount = origins_.featureOf.size();
  table.fields = {coverIdField(), {"source_id", idType_, "Source ID"}};
  table.forEachRow = [this, alive = shared_from_this(), first, last](const RowHandler& handle) {
    std::vector<Id> ids;
    forEachCover(first, last, [&](std::uint32_t cover, std::int64_t id) {
      origins_.collectIds(covers_.members(cover), ids);
      for (const Id& source : ids) handle({std::array<Value, 2>{id, toValue(source, idType_)}});
    });
  };
  return table;
}

Table CoverTables::mergeTable() const {
  Table table;
  table.geometryType = wkb::kLineString;
  table.crs = origins_.crs;
  table.rowCount = covers_.merges().size();
  table.fields = {{"step", FieldType::kInteger, "Step"},
                  coverIdField(),
                  {"source_a", idType_, "Source in the growing cover"},
                  {"source_b", idType_, "Source that it reached"}};
  table.forEachRow = [this, alive = shared_from_this()](const RowHandler& handle) {
    const std::vector<std::int32_t> coverIds = coverIdsOfShapes();
    const auto idOf = [&](std::uint32_t shape) {
      const auto [begin, end] = origins_.ids.rangeOf(origins_.featureOf[shape]);
      return begin == end ? Value() : toValue(origins_.ids.all()[begin], idType_);
    };
    std::int64_t step = 0;
    for (const Merge merge : covers_.merges()) {
      handle({std::array<Value, 4>{++step, std::int64_t{coverIds[merge.first]}, idOf(merge.first),
                                   idOf(merge.second)},
              std::array{origins_.centres[merge.first], origins_.centres[merge.second]}});
    }
  };
  return table;
}

}  // namespace convex_cover
