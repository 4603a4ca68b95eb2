#include "tools/check/polygon_check.h"

#include <convex_cover/check.h>

#include <array>
#include <numeric>

#include "tools/check/likely_causes.h"
#include "tools/check/verdict.h"
#include "tools/reading/geometry_reader.h"

namespace convex_cover {
namespace {

/// Each part of a feature of the three layers of covers.
struct ClaimedPolygons {
  Geometries shapes;
  std::vector<Origin> origins;
  std::vector<std::size_t> cornerCounts;  ///< As they are written, before long edges are bent.
  bool wereMoved = false;
};

/// With no closing vertex, as the tools count.
std::size_t cornerCountOf(const Parts& parts, const Part& part) {
  const std::span<const Point> vertices = parts.verticesOf(part);
  std::size_t count = vertices.size();
  for (std::uint32_t begin = 0; const std::uint32_t end : parts.ringEndsOf(part)) {
    if (end > begin + 1 && vertices[begin] == vertices[end - 1]) --count;
    begin = end;
  }
  return count;
}

/// An inclusion zone keeps a drone from all that lies outside it, so it is a hole in a large box.
void addOutside(std::span<const Point> zone, Geometries& shapes) {
  constexpr double kFar = 1e12;
  std::vector<Point> rings{{-kFar, -kFar}, {kFar, -kFar}, {kFar, kFar}, {-kFar, kFar}};
  rings.insert(rings.end(), zone.begin(), zone.end());
  shapes.addPolygon(rings, std::array{4U, static_cast<std::uint32_t>(rings.size())});
}

void readClaimed(Source& source, const Crs& crs, Run& run, ClaimedPolygons& claimed) {
  const bool moves = warnIfMoved(source, crs, run);
  claimed.wereMoved |= moves;
  source.followsEdges = true;
  ShapeRequest request{.crs = moves ? crs : Crs()};
  const int inclusion = findField(source.fields, "inclusion");
  if (inclusion >= 0 && findField(source.fields, "outline_id") >= 0) request.fields = {inclusion};
  request.beforeMoving = [&](const Record& record, const Parts& parts) {
    for (const Part& part : parts.list) {
      if (part.hasArcs)
        source.failOn(record.featureId, "has arcs. Make them straight segments first.");
      if (part.rings == 0 && parts.verticesOf(part).size() > 2) {
        source.failOn(record.featureId,
                      "is a line, which holds no area. Give polygons, such as those of Convex "
                      "cover (cover) or Enclosing outlines (outline).");
      }
      claimed.cornerCounts.push_back(cornerCountOf(parts, part));
      claimed.origins.push_back({source.parameter, source.idOf(record.featureId)});
    }
  };
  request.onFeature = [&](const Record& record, const Parts& parts) {
    const std::string flag =
        record.values.empty() ? "" : toText(record.values[0], FieldType::kText);
    for (const Part& part : parts.list) {
      const std::span<const Point> vertices = parts.verticesOf(part);
      if (part.rings == 0) {
        claimed.shapes.addLine(std::array{vertices.front(), vertices.back()});
      } else if (flag != "1" && flag != "true") {
        claimed.shapes.addPolygon(vertices, parts.ringEndsOf(part));
      } else if (run.arguments.has("TOLERANCE")) {
        source.failOn(
            record.featureId,
            say("is an inclusion zone, whose tolerance cannot be checked. Leave out {TOLERANCE}."));
      } else {
        addOutside(vertices, claimed.shapes);
      }
    }
  };
  readShapes(source, request, run);
}

std::vector<FaultRow> rowsOf(const Breaches& breaches, const LayerGeometries& input,
                             const ClaimedPolygons& claimed, const Arguments& arguments) {
  std::vector<FaultRow> rows;
  rows.reserve(breaches.uncovered.size());
  const auto originOf = [&](std::uint32_t i) {
    return i == kUnknownPolygon ? Origin{"COVERS", {}} : claimed.origins[i];
  };
  for (const Fault& fault : breaches.uncovered) {
    rows.push_back(
        {"uncovered", fault.where, {"INPUT", input.featureIds[input.featureOf[fault.index]]}});
  }
  for (const auto& [kind, pairs] :
       {std::pair("overlap", &breaches.overlaps), {"too_close", &breaches.tooClose}}) {
    for (const Meeting& pair : *pairs)
      rows.push_back({kind, pair.where, originOf(pair.first), originOf(pair.second)});
  }
  for (const auto& [kind, faults] :
       {std::pair("self_crossing", &breaches.selfCrossing), {"too_far", &breaches.tooFar}}) {
    for (const Fault& fault : *faults) rows.push_back({kind, fault.where, originOf(fault.index)});
  }
  const auto limit = [&](const char* name) {
    return arguments.has(name) ? arguments.number(name) : HUGE_VAL;
  };
  const double cap = limit("MAX_CORNERS");
  double room = limit("MAX_TOTAL_CORNERS");
  std::optional<FaultRow> overBudget;
  for (std::uint32_t i = 0; i < claimed.shapes.size(); ++i) {
    const auto corners = static_cast<double>(claimed.cornerCounts[i]);
    const Point where = claimed.shapes.vertices(i).back();
    if (corners > cap) rows.push_back({"over_cap", where, originOf(i)});
    room -= corners;
    if (room < 0 && !overBudget) overBudget = {"over_budget", where, originOf(i)};
  }
  if (overBudget) rows.push_back(*overBudget);
  return rows;
}

}  // namespace

Results checkThatPolygonsHold(Run& run) {
  const Arguments& arguments = run.arguments;
  if (arguments.flag("KEEP_PARTS_TOGETHER") || arguments.text("SHAPE") != "hull" ||
      !arguments.texts("GROUP_FIELDS").empty()) {
    fail(
        "{KEEP_PARTS_TOGETHER}, {SHAPE} and {GROUP_FIELDS} describe the least cover. Leave them as "
        "they were, or set {CLAIM} to least.");
  }
  const Workspace workspace(*run.source("INPUT"), arguments.crs("CRS"),
                            {"GAP", "MARGIN", "TOLERANCE"}, run);
  run.progress.begin(20, "Reading…");
  const Obstacles input(run, workspace, Obstacles::Flat::kTaken);
  ClaimedPolygons claimed;
  for (const char* parameter : {"COVERS", "COVER_LINES", "COVER_POINTS"}) {
    run.progress.begin(run.progress.phaseEnd() + 5);
    if (Source* source = run.source(parameter)) readClaimed(*source, workspace.crs(), run, claimed);
  }

  run.progress.begin(90, "Checking…");
  CoverOptions options = input.margins;
  options.gap = workspace.distance("GAP");
  const double tolerance = arguments.has("TOLERANCE") ? workspace.distance("TOLERANCE") : HUGE_VAL;
  const Breaches breaches = checkPolygons(input.layer.geometries, claimed.shapes, options,
                                          tolerance, run.progress.execution());
  std::vector<FaultRow> rows = rowsOf(breaches, input.layer, claimed, arguments);
  if (!rows.empty()) warnOfCauses(breaches, claimed.wereMoved, run);
  const std::string checked = say(
      "{} polygon{|s} with {} corners", claimed.shapes.size(),
      std::accumulate(claimed.cornerCounts.begin(), claimed.cornerCounts.end(), std::size_t{0}));
  return verdictOn(std::move(rows), checked,
                   say("The input is held, and there is no fault in the {}.", checked),
                   workspace.crs(), run);
}

}  // namespace convex_cover
