#include "tools/half_plane_table.h"

#include <convex_cover/half_planes.h>

#include <array>

#include "support/message.h"

namespace convex_cover {

Table halfPlaneTable(const Table& convexSets, std::size_t rowCount) {
  Table table;
  table.rowCount = rowCount;
  const Field& id = convexSets.fields.front();
  table.fields = {id, {"a", FieldType::kReal}, {"b", FieldType::kReal}, {"c", FieldType::kReal}};
  table.forEachRow = [sets = convexSets.forEachRow, idName = id.name](const RowHandler& handle) {
    sets([&](const Row& set) {
      std::vector<HalfPlane> planes;
      try {
        planes = halfPlanes(set.corners);
      } catch (const std::range_error&) {
        fail(
            "A half-plane of {} {} lies past the largest number. Scale the coordinates down, or "
            "leave out {HALF_PLANES}.",
            idName.substr(0, idName.find('_')), std::get<std::int64_t>(set.values[0]));
      }
      for (const HalfPlane& plane : planes) {
        handle({std::array<Value, 4>{set.values[0], plane.a, plane.b, plane.c}});
      }
    });
  };
  return table;
}

}  // namespace convex_cover
