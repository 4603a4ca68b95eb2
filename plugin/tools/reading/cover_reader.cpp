#include "tools/reading/cover_reader.h"

#include <convex_cover/measures.h>

#include <algorithm>

namespace convex_cover {
namespace {

/// A vertex that shows why the part is not its own hull, if it is not.
std::optional<Point> findDent(const Part& part, std::span<const Point> vertices) {
  if (part.rings == 1 && !part.hasArcs && isConvex(vertices)) return std::nullopt;
  if (part.rings > 1) return vertices.back();
  Shapes hull;
  hull.add(vertices);
  std::vector<Point> corners(hull.corners(0).begin(), hull.corners(0).end());
  if (corners.size() <= 2) return std::nullopt;
  std::sort(corners.begin(), corners.end());
  const auto inner = std::ranges::find_if(
      vertices, [&](Point p) { return !std::binary_search(corners.begin(), corners.end(), p); });
  return inner != vertices.end() ? *inner : vertices[1];
}

}  // namespace

ClaimedCovers readCovers(Source& source, int idField, const Crs& crs, Run& run) {
  ClaimedCovers covers;
  ShapeRequest request{.crs = crs};
  if (idField >= 0) request.fields = {idField};
  request.onFeature = [&](const Record& record, const Parts& parts) {
    for (const Part& part : parts.list) {
      if (const std::optional<Point> dent = findDent(part, parts.verticesOf(part))) {
        covers.dents.push_back({static_cast<std::uint32_t>(covers.ids.size()), *dent});
      }
      covers.ids.add(idField >= 0 ? toId(record.values[0], source.fields[idField].type)
                                  : source.idOf(record.featureId));
    }
  };
  covers.hulls = readShapes(source, request, run).shapes;
  return covers;
}

int namingField(const Source& source, const Arguments& arguments) {
  const std::string name = arguments.text("ID_FIELD");
  const int field = name.empty() ? findField(source.fields, "cover_id") : source.fieldIndex(name);
  return source.mergedIdField >= 0 && (field < 0 || !name.empty()) ? source.mergedIdField : field;
}

}  // namespace convex_cover
