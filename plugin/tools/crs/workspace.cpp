#include "tools/crs/workspace.h"

#include "tools/crs/fitting_crs.h"
#include "tools/crs/footprint.h"
#include "tools/crs/long_edges.h"
#include "tools/reading/margins.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

constexpr double kWorstScale = 0.1;

std::string percent(double error) {
  if (error > 10) return "over 1000%";
  const double steps = error < kTrueScale ? 100 : 10;  // It is a bound, so it is rounded up.
  return fixedDigits(std::ceil(100 * error * steps) / steps, error < kTrueScale ? 2 : 1) + '%';
}

}  // namespace

Workspace::Workspace(Source& source, const Crs& given, std::vector<std::string> distances, Run& run)
    : run_(run),
      sourceCrs_(source.crs),
      crs_(given ? given : source.crs),
      distances_(std::move(distances)),
      isInMetres_(run.arguments.text("UNITS") == "meters") {
  if (isInMetres_) {
    fitToGround(source, !given);
  } else if (crs_.isGeographic && usesDistances()) {
    run.progress.warn(
        say("The CRS is geographic: the result is planar in degrees, and so are the distances "
            "given. For metres on the ground, set {UNITS} to meters."));
  } else {
    noteDegrees(crs_, run.progress);
  }
  logDistances();
}

void Workspace::fitToGround(Source& source, bool mayMove) {
  if (!source.crs) {
    fail("{} has no CRS, so its metres are not known. Give it one with {SOURCE_CRS}.",
         named(source.parameter));
  }
  if (!mayMove && crs_.isGeographic) {
    fail("{} is in degrees, and has no metres. Leave {CRS} empty, or choose a projected one.",
         crs_.name);
  }
  run_.progress.begin(run_.progress.phaseEnd() + 10, "Measuring the map's scale…");
  const Region region = regionOf(source);
  if (region.places.empty()) return;

  double error =
      crs_.isGeographic ? HUGE_VAL : measureScale(crs_, region, run_.projections).error();
  if (mayMove && error > kTrueScale) {
    const FittingCrs fitting = findFittingCrs(region, run_.projections);
    source.followsEdges = fitting.error < error;
    if (source.followsEdges) crs_ = fitting.crs;
    error = std::min(error, fitting.error);
  }
  const std::string remedy = mayMove ? say("The data, with its margin, is too wide for one map: "
                                           "run on each region by itself, or set {UNITS} to crs.")
                                     : say("Leave {CRS} empty, or choose one made for the region.");
  if (error > kWorstScale) {
    fail("Distances in metres would be off by {} in places, and 10% is the limit. {}",
         percent(error), remedy);
  }
  run_.progress.inform(say("The work and the outputs are in {}, whose scale is off by at most {}.",
                           crs_.name, percent(error)));
  if (error > kTrueScale) {
    run_.progress.warn(say("Distances in metres are off by up to {}. {}", percent(error), remedy));
  }
}

Region Workspace::regionOf(Source& source) const {
  constexpr double kWideInMetres = 50'000;
  const bool takesMargin = std::ranges::count(distances_, "MARGIN") > 0;
  std::vector<int> fields;
  std::optional<MarginReader> margins;
  if (!marginField().empty()) margins.emplace(source, run_.arguments, fields);
  Footprint footprint;
  double widestMargin = 0;
  readParts(source, fields, run_.progress, [&](const Record& record, const Parts& parts) {
    for (const Point vertex : parts.vertices) {
      if (source.crs.isGeographic && isBeyondPole(vertex, source.crs)) {
        source.failOn(record.featureId,
                      say("lies beyond a pole, so it is not in {}. Give its true CRS with "
                          "{SOURCE_CRS}.",
                          source.crs.name));
      }
      footprint.add(vertex);
    }
    for (const Edge& edge : edgesLongerThan(kWideInMetres, parts, source.crs)) {
      for (int i = 1; i < 16; ++i) footprint.add(edge.at(i / 16.0));
    }
    if (margins && !parts.list.empty())
      widestMargin = std::max(widestMargin, margins->valueOf(record));
  });
  return {footprint.points(), source.crs,
          widestMargin + (takesMargin ? run_.arguments.number("MARGIN") : 0)};
}

std::string Workspace::marginField() const {
  const bool isTaken = run_.arguments.tool().find("MARGIN_FIELD") != nullptr;
  return isTaken ? run_.arguments.text("MARGIN_FIELD") : "";
}

double Workspace::distance(const std::string& parameter) const {
  return inCrsUnits(run_.arguments.number(parameter));
}

std::optional<Point> Workspace::point(const std::string& parameter) const {
  std::optional<Point> place = run_.arguments.point(parameter);
  if (!place) return place;
  const Crs own = run_.arguments.crs(parameter);
  const Crs& from = own ? own : sourceCrs_;
  if (own && !crs_) {
    run_.progress.warn(
        say("{} is in {}, but the layer has no CRS, so the point is taken as it is. "
            "Give the layer's CRS with {SOURCE_CRS}.",
            named(parameter), own.name));
  }
  const bool isOffGlobe = from.isGeographic && crs_ && isBeyondPole(*place, from);
  if (!isOffGlobe && from && crs_ && !run_.projections.areSame(from, crs_)) {
    const std::string doubt = run_.projections.doubtOfDatumShift(from, crs_, *place);
    if (!doubt.empty()) run_.progress.warn(say("{} Choose CRSs whose datums are known.", doubt));
    const Transform transform = run_.projections.transform(from, crs_);
    if (!transform) {
      fail("There is no transform from the CRS of {} to {}. Choose another CRS.", named(parameter),
           crs_.name);
    }
    transform({&*place, 1});
  }
  if (isOffGlobe || !isFinite(*place)) {
    fail(
        "{} is taken to be in {}, and has no place in {}. Give x first, and its true CRS after "
        "it, as in 8.5,47.4 [EPSG:4326].",
        named(parameter), from.name, crs_.name);
  }
  return place;
}

bool Workspace::usesDistances() const {
  return !marginField().empty() || std::ranges::any_of(distances_, [&](const std::string& name) {
    return distance(name) > 0;
  });
}

void Workspace::logDistances() const {
  const std::string unit = isInMetres_ ? "metres on the ground"
                           : crs_      ? crs_.unit + ", the unit of " + crs_.name
                                       : "units of the coordinates, which have no CRS";
  for (const std::string& name : distances_) {
    const double given = run_.arguments.number(name);
    const std::string units = isInMetres_ && given == 1 ? "metre on the ground" : unit;
    if (given != 0) run_.progress.inform(say("{} is {} {}.", named(name), given, units));
  }
  if (marginField().empty()) return;
  run_.progress.inform(say("The margins in “{}” are in {}.", marginField(), unit));
}

void Workspace::warnOfScale(const Shapes& shapes) const {
  if (isInMetres_ || !crs_ || crs_.isGeographic || !usesDistances()) return;
  Footprint footprint;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    // A shape under a kilometre across has one scale, and its first corner stands for it.
    const std::span<const Point> corners = shapes.corners(i);
    for (const Point p : corners) {
      const double away = std::abs(p.x - corners[0].x) + std::abs(p.y - corners[0].y);
      if (away == 0 || away * crs_.unitSize > 1000) footprint.add(p);
    }
  }
  const double error = measureScale(crs_, {footprint.points(), crs_}, run_.projections).error();
  if (error <= kTrueScale) return;
  run_.progress.warn(
      say("The scale of {} is off by {} where the data lies, so its distances are not those on "
          "the ground. For metres on the ground, set {UNITS} to meters.",
          crs_.name, percent(error)));
}

void noteDegrees(const Crs& crs, Progress& progress) {
  if (crs.isGeographic) progress.inform("The CRS is geographic: the result is planar in degrees.");
}

}  // namespace convex_cover
