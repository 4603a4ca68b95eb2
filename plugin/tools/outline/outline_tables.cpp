#include "tools/outline/outline_tables.h"

#include "data/json.h"

namespace convex_cover {
namespace {

std::string polygonWkb(const Outline& outline) {
  std::string bytes;
  wkb::append(bytes, wkb::kNativeOrder, wkb::kPolygon,
              static_cast<std::uint32_t>(outline.ringEnds.size()));
  std::uint32_t begin = 0;
  for (const std::uint32_t end : outline.ringEnds) {
    wkb::append(bytes, end - begin + 1);
    for (std::uint32_t i = begin; i < end; ++i) wkb::append(bytes, outline.corners[i]);
    wkb::append(bytes, outline.corners[std::exchange(begin, end)]);
  }
  return bytes;
}

}  // namespace

Tables outlineTables(std::vector<OutlineRow> rows, CoverTables::Origins origins, const Page& page,
                     bool isFence) {
  Table links;
  for (OutlineRow& row : rows) {
    for (Point& corner : row.outline.corners) corner = page.written(corner);
    links.rowCount += row.outline.members.size();
  }
  const auto all = std::make_shared<const std::vector<OutlineRow>>(std::move(rows));
  const auto sources = std::make_shared<const CoverTables::Origins>(std::move(origins));
  const FieldType idType = sources->ids.all().commonType();
  const Field outlineId{"outline_id", FieldType::kInteger, "Outline ID"};

  links.fields = {outlineId, {"source_id", idType, "Source ID"}};
  links.forEachRow = [all, sources, idType](const RowHandler& handle) {
    std::vector<Id> ids;
    for (std::int64_t i = 0; i < std::ssize(*all); ++i) {
      sources->collectIds((*all)[i].outline.members, ids);
      for (const Id& id : ids) handle({std::array<Value, 2>{i + 1, toValue(id, idType)}});
    }
  };

  Table output;
  output.fields = {outlineId,
                   {"source_ids", FieldType::kText, "Source IDs"},
                   {"n_sources", FieldType::kInteger, "Number of sources"},
                   {"n_corners", FieldType::kInteger, "Number of corners"},
                   {"area", FieldType::kReal, "Area"},
                   {"added_area", FieldType::kReal, "Added area"}};
  if (isFence) output.addField({"inclusion", FieldType::kBoolean, "Inclusion zone"});
  output.geometryType = wkb::kPolygon;
  output.crs = page.crs();
  output.rowCount = all->size();
  output.listField = 1;
  output.links = std::make_shared<Table>(links);
  output.linksParameter = "LINKS";
  output.forEachRow = [all, sources, width = output.fields.size()](const RowHandler& handle) {
    std::vector<Id> ids;
    std::int64_t id = 0;
    for (const OutlineRow& row : *all) {
      const std::int64_t sourceCount = sources->collectIds(row.outline.members, ids);
      const std::array<Value, 7> values{++id,
                                        toJsonArray(ids),
                                        sourceCount,
                                        std::int64_t{std::ssize(row.outline.corners)},
                                        row.area,
                                        row.addedArea(),
                                        std::int64_t{row.isInclusion ? 1 : 0}};
      handle({std::span(values).first(width), {}, polygonWkb(row.outline)});
    }
  };
  return {{"OUTPUT", output}, {"LINKS", links}};
}

}  // namespace convex_cover
