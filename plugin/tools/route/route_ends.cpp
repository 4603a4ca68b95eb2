#include "tools/route/route_ends.h"

#include "data/json.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

RouteEnds readPlaces(Source& source, const std::string& idParameter, const Crs& crs, Run& run) {
  Progress& progress = run.progress;
  const std::string layer = named(source.parameter);
  if (const Source& main = run.mainSource(); !source.crs && main.crs) {
    source.crs = main.crs;
    progress.inform(
        say("{} has no CRS, and is taken to be in that of {}.", layer, named(main.parameter)));
  } else if (source.crs && !crs) {
    progress.warn(
        say("{} is in {}, but {} has no CRS, so the places are taken as they are. Give its CRS "
            "with {SOURCE_CRS}.",
            layer, source.crs.name, named(main.parameter)));
  }
  RouteEnds ends{source.parameter};
  ShapeRequest request{.crs = crs};
  const std::string idField = run.arguments.text(idParameter);
  if (!idField.empty()) request.fields = {source.fieldIndex(idField)};
  request.onFeature = [&](const Record& record, const Parts& parts) {
    if (parts.list.empty()) return;
    if (parts.vertices.size() > 1) {
      source.failOn(record.featureId,
                    "is not a single point. Make points of the layer first, with Point on surface "
                    "or Multipart to singleparts.");
    }
    ends.points.push_back(parts.vertices[0]);
    ends.ids.add(idField.empty() ? source.idOf(record.featureId)
                                 : toId(record.values[0], source.fields[request.fields[0]].type));
  };
  progress.begin(progress.phaseEnd() + 2);
  readShapes(source, request, run);
  if (ends.points.empty()) progress.warn(say("{} holds no place.", layer));
  const IdColumn::Ambiguity doubt = ends.ids.findAmbiguity(progress);
  if (doubt.nulls + doubt.repeats > 0 && run.arguments.text("PAIRS") != "matching") {
    progress.warn(
        say("{} place{|s} of {} {has|have} no ID or that of another, so rows cannot be told apart. "
            "Choose a field with unique values in {}.",
            doubt.nulls + doubt.repeats, layer, named(idParameter)));
  }
  return ends;
}

}  // namespace

std::string RouteEnds::nameOf(std::size_t place) const {
  const bool isLayer = parameter == "FROM" || parameter == "TO";
  return isLayer ? say("ID {} of {}", toJson(ids[place]), named(parameter)) : named(parameter);
}

std::optional<RouteEnds> readRouteEnds(const std::string& layer, const std::string& point,
                                       const Workspace& workspace, Run& run) {
  const std::string idParameter = layer + "_ID_FIELD";
  if (Source* source = run.source(layer)) {
    return readPlaces(*source, idParameter, workspace.crs(), run);
  }
  if (run.arguments.tool().find(point) == nullptr || !run.arguments.has(point)) return std::nullopt;
  RouteEnds ends{point, {workspace.point(point).value_or(Point())}};
  ends.ids.add(std::int64_t{1});
  return ends;
}

}  // namespace convex_cover
