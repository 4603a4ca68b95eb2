#include "tools/decompose/decompose_run.h"

#include <algorithm>

#include "data/json.h"
#include "tools/decompose/piece_tables.h"
#include "tools/reading/margins.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

/// A layer with every vertex, one geometry for each part.
struct LayerGeometries {
  Geometries geometries;
  LayerShapes hulls;
  IdColumn featureIds;

  /// The IDs of the features that have these geometries, which rise.
  std::vector<std::string> featuresOf(std::span<const std::uint32_t> numbers) const {
    std::vector<std::string> ids;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const std::uint32_t feature = hulls.featureOf[numbers[i]];
      if (i > 0 && feature == hulls.featureOf[numbers[i - 1]]) continue;
      ids.push_back(toJson(featureIds[feature]));
    }
    return ids;
  }
};

LayerGeometries readGeometries(Source& source, ShapeRequest request, Run& run) {
  LayerGeometries layer;
  request.withArcBands = true;
  request.onFeature = [&, also = request.onFeature](const Record& record, Parts& parts) {
    if (also) also(record, parts);
    layer.featureIds.add(record.featureId);
    for (const Part& part : parts.list) {
      if (part.rings > 0) {
        layer.geometries.addPolygon(parts.verticesOf(part), parts.ringEndsOf(part));
      } else {
        layer.geometries.addLine(parts.verticesOf(part));
      }
    }
  };
  layer.hulls = readShapes(source, request, run);
  return layer;
}

/// Fails for a line or a point that has no margin.
void requireArea(const Source& source, const Record& record, const Parts& parts, double margin) {
  const auto isNoPolygon = [](const Part& part) { return part.rings == 0; };
  if (margin > 0 || std::ranges::none_of(parts.list, isNoPolygon)) return;
  source.failOn(record.featureId,
                say("is a line or a point, which has no area to cut into pieces. Give it a margin "
                    "with {MARGIN} or {MARGIN_FIELD}."));
}

LayerGeometries readKeepClear(const Crs& crs, Run& run) {
  Source* source = run.source("KEEP_CLEAR");
  if (source == nullptr) return {};
  run.progress.begin(run.progress.phaseEnd() + 5, "Reading what to keep clear…");
  if (crs && !source->crs) {
    source->crs = run.source("INPUT")->crs;
    run.progress.warn(say("{KEEP_CLEAR} has no CRS, and is taken to be in that of {INPUT}."));
  }
  source->followsEdges = true;
  LayerGeometries layer = readGeometries(*source, {.crs = crs}, run);
  if (layer.geometries.size() == 0) {
    run.progress.warn(say("{KEEP_CLEAR} holds no geometry, so it keeps nothing clear."));
  }
  return layer;
}

void reportExceptions(const Decomposition& result, const LayerGeometries& input,
                      const LayerGeometries& keepClear, Progress& progress) {
  if (!result.skipped.empty()) {
    progress.warn(
        say("Skipped {} polygon{|s} with no area. Give a margin ({MARGIN}) to keep {it|them}. "
            "The feature IDs are: {}.",
            result.skipped.size(), listSome(input.featuresOf(result.skipped))));
  }
  const std::vector<std::string> reached = keepClear.featuresOf(result.reached);
  if (!reached.empty()) {
    progress.warn(
        say("The shapes themselves, with their margin, reach {} feature{|s} of {KEEP_CLEAR}, so "
            "pieces reach {it|them} there too. The feature IDs are: {}.",
            reached.size(), listSome(reached)));
  } else if (keepClear.geometries.size() > 0) {
    progress.inform(say("No piece reaches {KEEP_CLEAR}."));
  }
}

}  // namespace

Results computePieces(Run& run) {
  const Arguments& arguments = run.arguments;
  if (!arguments.has("TOLERANCE") && run.source("KEEP_CLEAR") == nullptr) {
    fail(
        "Give {TOLERANCE}, {KEEP_CLEAR} or both. A tolerance of 0 cuts the shapes into convex "
        "pieces exactly.");
  }
  Source& source = *run.source("INPUT");
  const Workspace workspace(source, arguments.crs("CRS"), {"TOLERANCE", "MARGIN"}, run);

  run.progress.begin(20, "Reading…");
  ShapeRequest request{.crs = workspace.crs()};
  const int idField = idFieldOf(source, run);
  if (idField >= 0) request.fields.push_back(idField);
  MarginReader margins(source, arguments, request.fields);
  CoverTables::Origins origins;
  origins.crs = workspace.crs();
  request.onFeature = [&](const Record& record, const Parts& parts) {
    margins.note(record, !parts.list.empty());
    if (!parts.list.empty()) {
      requireArea(source, record, parts, arguments.number("MARGIN") + margins.valueOf(record));
    }
    if (idField < 0) {
      origins.ids.add(record.featureId, FieldType::kInteger64, record.featureId);
    } else {
      origins.ids.add(record.values[0], source.fields[idField].type, record.featureId);
    }
  };
  LayerGeometries input = readGeometries(source, request, run);
  origins.ids.warnOfAmbiguity(run.progress);
  workspace.warnOfScale(input.hulls.shapes);
  input.hulls.shapes = {};
  const LayerGeometries keepClear = readKeepClear(workspace.crs(), run);

  run.progress.begin(85, "Cutting…");
  CoverOptions grown;
  margins.fill(grown, input.hulls.featureOf, workspace);
  DecomposeOptions options{
      .tolerance = arguments.has("TOLERANCE") ? workspace.distance("TOLERANCE") : HUGE_VAL,
      .margin = grown.margin,
      .segments = grown.segments,
      .margins = grown.margins,
      .keepClear = keepClear.geometries.size() > 0 ? &keepClear.geometries : nullptr};
  if (arguments.has("MAX_CORNERS")) {
    options.maxCorners = static_cast<std::size_t>(arguments.number("MAX_CORNERS"));
  }
  const Decomposition result = decompose(input.geometries, options, run.progress.execution());
  reportExceptions(result, input, keepClear, run.progress);

  origins.featureOf = std::move(input.hulls.featureOf);
  return {.tables = pieceTables(result, std::move(origins)),
          .scalars = {{"PIECE_COUNT", result.pieces.size()}},
          .summary = say("Made {} convex piece{|s} from {} feature{|s} in {} cover{|s}.",
                         result.pieces.size(), input.hulls.featureCount, result.covers.size())};
}

}  // namespace convex_cover
