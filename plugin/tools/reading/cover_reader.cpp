#include "tools/reading/cover_reader.h"

#include <convex_cover/check.h>
#include <convex_cover/measures.h>

#include <algorithm>

#include "data/json.h"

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

constexpr const char* kCoverFirst = "Run Convex cover on the layer first, without groups.";

void requireConvex(const ClaimedCovers& covers) {
  if (covers.dents.empty()) return;
  std::vector<std::string> dented;
  dented.reserve(covers.dents.size());
  for (const auto& dent : covers.dents) dented.push_back(toJson(covers.ids[dent.cover]));
  fail("These features are not convex: {}. {}", listSome(dented), kCoverFirst);
}

}  // namespace

ClaimedCovers readCovers(Source& source, int idField, const Crs& crs, Run& run,
                         const FieldReader& extra) {
  ClaimedCovers covers;
  ShapeRequest request{.crs = crs};
  if (idField >= 0) request.fields = {idField};
  if (extra.field >= 0 && extra.field != idField) request.fields.push_back(extra.field);
  request.onFeature = [&](const Record& record, const Parts& parts) {
    for (const Part& part : parts.list) {
      if (const std::optional<Point> dent = findDent(part, parts.verticesOf(part))) {
        covers.dents.push_back({static_cast<std::uint32_t>(covers.ids.size()), *dent});
      }
      covers.ids.add(idField >= 0 ? toId(record.values[0], source.fields[idField].type)
                                  : source.idOf(record.featureId));
    }
    if (!extra.handle) return;
    const Value featureId = record.featureId;
    extra.handle(extra.field >= 0 ? record.values.back() : featureId, record.featureId);
  };
  LayerShapes layer = readShapes(source, request, run);
  covers.hulls = std::move(layer.shapes);
  covers.featureOf = std::move(layer.featureOf);
  return covers;
}

int namingField(const Source& source, const Arguments& arguments) {
  const std::string name = arguments.text("ID_FIELD");
  const int field = name.empty() ? findField(source.fields, "cover_id") : source.fieldIndex(name);
  return source.mergedIdField >= 0 && (field < 0 || !name.empty()) ? source.mergedIdField : field;
}

ClaimedCovers readConvexCovers(Source& source, const Crs& crs, Run& run, const FieldReader& extra) {
  const int idField = namingField(source, run.arguments);
  // Convexity is judged as the covers are written: a transform may put a corner just inside.
  const bool moves = static_cast<bool>(transformFor(source, crs, run.projections));
  if (moves) requireConvex(readCovers(source, idField, {}, run));
  ClaimedCovers covers = readCovers(source, idField, crs, run, extra);
  if (!moves) requireConvex(covers);
  covers.wereMoved = moves;
  return covers;
}

void requireDisjoint(const ClaimedCovers& covers, Progress& progress) {
  std::vector<std::string> pairs;
  for (const Meeting& meeting : findMeetings(covers.hulls, progress.execution())) {
    pairs.push_back(
        say("{} and {}", toJson(covers.ids[meeting.first]), toJson(covers.ids[meeting.second])));
  }
  if (pairs.empty()) return;
  const std::string advice =
      say(" Set {UNITS} to meters there too: edges are straight in one CRS only.");
  fail("These features meet, so they are not disjoint: {}. {}{}", listSome(pairs), kCoverFirst,
       covers.wereMoved ? advice : "");
}

}  // namespace convex_cover
