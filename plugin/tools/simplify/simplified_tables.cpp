#include "tools/simplify/simplified_tables.h"

#include <convex_cover/measures.h>

#include <algorithm>

#include "tools/half_plane_table.h"

namespace convex_cover {

Change::Change(const Covers& least, const Covers& simplified, std::size_t shapeCount,
               std::size_t cap)
    : before{least.size()}, after{simplified.size()}, addedAreas(simplified.size()) {
  std::vector<std::uint32_t> resultOf(shapeCount);
  for (std::uint32_t i = 0; i < simplified.size(); ++i) {
    for (const std::uint32_t shape : simplified.members(i)) resultOf[shape] = i;
  }
  std::vector<double> areasBefore(simplified.size());
  std::vector<std::uint32_t> merged(simplified.size());
  for (std::size_t i = 0; i < least.size(); ++i) {
    const std::uint32_t result = resultOf[least.members(i)[0]];
    areasBefore[result] += area(least.corners(i));
    before.corners += least.corners(i).size();
    mostMerged = std::max<std::size_t>(mostMerged, ++merged[result]);
  }
  for (std::size_t i = 0; i < simplified.size(); ++i) {
    const double own = area(simplified.corners(i));
    addedAreas[i] = std::max(0.0, own - areasBefore[i]);
    before.area += areasBefore[i];
    after.area += own;
    after.corners += simplified.corners(i).size();
    overCapCount += simplified.corners(i).size() > cap ? 1 : 0;
  }
}

Tables simplifiedTables(const std::shared_ptr<const CoverTables>& plain, const Change& change,
                        std::size_t cap) {
  std::vector<Table> kinds;
  const auto addedAreas = std::make_shared<std::vector<double>>();
  for (const auto kind : {CoverTables::kPolygon, CoverTables::kSegment, CoverTables::kPoint}) {
    if (plain->count(kind) > 0) kinds.push_back(plain->coverTable(kind));
    for (const std::uint32_t cover : plain->coversOf(kind))
      addedAreas->push_back(change.addedAreas[cover]);
  }
  Table table = kinds.empty() ? plain->coverTable(CoverTables::kPolygon) : kinds.front();
  if (kinds.size() > 1) table.geometryType = kMixedGeometry;
  table.rowCount = change.after.covers;
  table.addField({"n_corners", FieldType::kInteger, "Number of corners"});
  table.addField({"added_area", FieldType::kReal, "Added area"});
  table.addField({"over_cap", FieldType::kBoolean, "Over the cap"});
  table.links = std::make_shared<Table>(plain->linkTable());
  table.reordered = {};
  table.forEachRow = [kinds, addedAreas, cap,
                      width = table.fields.size()](const RowHandler& handle) {
    std::vector<Value> values(width);
    auto addedArea = addedAreas->begin();
    for (const Table& kind : kinds) {
      kind.forEachRow([&](const Row& row) {
        auto value = std::ranges::copy(row.values, values.begin()).out;
        *value++ = static_cast<std::int64_t>(row.corners.size());
        *value++ = *addedArea++;
        *value = std::int64_t{row.corners.size() > cap ? 1 : 0};
        handle({values, row.corners});
      });
    }
  };
  const std::size_t planes = change.after.corners + 2 * plain->count(CoverTables::kSegment) +
                             3 * plain->count(CoverTables::kPoint);
  return {
      {"OUTPUT", table}, {"LINKS", *table.links}, {"HALF_PLANES", halfPlaneTable(table, planes)}};
}

}  // namespace convex_cover
