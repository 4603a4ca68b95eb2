#include "tools/reading/geometry_reader.h"

#include <algorithm>

#include "data/json.h"
#include "geometry/rings.h"
#include "tools/reading/insides.h"
#include "tools/reading/missing_covers.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

/// Returns the hulls.
Shapes readGeometries(Source& source, ShapeRequest request, Run& run, LayerGeometries& layer) {
  request.withArcBands = true;
  Insides insides(source, run.arguments);
  request.beforeMoving = [&](const Record& record, Parts& parts) {
    insides.fill(parts, record.featureId);
  };
  request.onFeature = [&, also = request.onFeature](const Record& record, Parts& parts) {
    if (also) also(record, parts);
    layer.featureIds.add(source.idOf(record.featureId));
    for (const Part& part : parts.list) {
      if (part.rings > 0) {
        layer.geometries.addPolygon(parts.verticesOf(part), parts.ringEndsOf(part));
      } else {
        layer.geometries.addLine(parts.verticesOf(part));
      }
    }
  };
  LayerShapes hulls = readShapes(source, request, run);
  insides.report(run.progress);
  layer.featureOf = std::move(hulls.featureOf);
  layer.featureCount = hulls.featureCount;
  return std::move(hulls.shapes);
}

/// Fails for a line or a point that has no margin.
void requireArea(const Source& source, const Record& record, const Parts& parts, double margin) {
  const auto isNoPolygon = [](const Part& part) { return part.rings == 0; };
  if (margin > 0 || std::ranges::none_of(parts.list, isNoPolygon)) return;
  if (std::ranges::any_of(parts.list,
                          [&](const Part& part) { return isClosedLine(parts, part); })) {
    source.failOn(record.featureId,
                  say("is a closed line, which has no area. Turn on {FILL_CLOSED_LINES} to take it "
                      "as a polygon, or give it a margin with {MARGIN} or {MARGIN_FIELD}."));
  }
  source.failOn(record.featureId,
                say("is a line or a point, which has no area to cut into pieces. Give it a margin "
                    "with {MARGIN} or {MARGIN_FIELD}."));
}

}  // namespace

std::vector<std::string> LayerGeometries::featuresOf(std::span<const std::uint32_t> numbers) const {
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::uint32_t feature = featureOf[numbers[i]];
    if (i > 0 && feature == featureOf[numbers[i - 1]]) continue;
    ids.push_back(toJson(featureIds[feature]));
  }
  return ids;
}

Obstacles::Obstacles(Run& run, const Workspace& workspace, Flat flat) {
  origins.crs = workspace.crs();
  if (run.source("INPUT") == nullptr) return;
  Source& source = *run.source("INPUT");
  ShapeRequest request{.crs = workspace.crs()};
  const bool hasIds = run.arguments.tool().find("ID_FIELD") != nullptr;
  const int idField = hasIds ? idFieldOf(source, run) : -1;
  if (idField >= 0) request.fields.push_back(idField);
  MarginReader& reader = marginReader_.emplace(source, run.arguments, request.fields);
  request.onFeature = [&](const Record& record, const Parts& parts) {
    reader.note(record, !parts.list.empty());
    if (flat == Flat::kNeedsMargin && !parts.list.empty()) {
      requireArea(source, record, parts, run.arguments.number("MARGIN") + reader.valueOf(record));
    }
    if (idField >= 0) {
      origins.ids.add(record.values[0], source.fields[idField].type);
    } else if (hasIds) {
      origins.ids.add(record.featureId, FieldType::kInteger64);
    }
  };
  const Shapes hulls = readGeometries(source, request, run, layer);
  if (hasIds) origins.ids.warnOfAmbiguity(run.progress);
  warnOfMissingCovers(source, run.progress);
  workspace.warnOfScale(hulls);
  reader.fill(margins, layer.featureOf, workspace);
  origins.featureOf = layer.featureOf;
}

void inheritCrs(Source& source, Run& run) {
  const Source& main = run.mainSource();
  if (source.crs || !main.crs) return;
  source.crs = main.crs;
  run.progress.warn(say("{} has no CRS, and is taken to be in that of {}.", named(source.parameter),
                        named(main.parameter)));
}

LayerGeometries readKeepClear(const Crs& crs, Run& run) {
  LayerGeometries layer;
  Source* source = run.source("KEEP_CLEAR");
  if (source == nullptr) return layer;
  run.progress.begin(run.progress.phaseEnd() + 5, "Reading a further layer…");
  inheritCrs(*source, run);
  source->followsEdges = true;
  readGeometries(*source, {.crs = crs}, run, layer);
  if (layer.geometries.size() == 0) {
    run.progress.warn(say("{KEEP_CLEAR} holds no geometry, so it keeps nothing clear."));
  }
  return layer;
}

}  // namespace convex_cover
