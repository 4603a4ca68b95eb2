#include "tools/crs/workspace.h"

#include "tools/crs/fitting_crs.h"
#include "tools/crs/footprint.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

constexpr double kWorstScale = 0.1;

std::string percent(double error) {
  if (error > 10) return "over 1000%";
  return fixedDigits(100 * error, error < kTrueScale ? 2 : 1) + '%';
}

}  // namespace

Workspace::Workspace(Source& source, const Crs& given, std::vector<std::string> distances, Run& run)
    : run_(run),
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
  Footprint footprint;
  run_.progress.begin(run_.progress.phaseEnd() + 10, "Measuring the map's scale…");
  readParts(source, {}, run_.progress, [&](const Record& record, const Parts& parts) {
    for (const Point vertex : parts.vertices) {
      if (source.crs.isGeographic && std::abs(vertex.y * source.crs.unitSize) > 90.000001) {
        source.failOn(record.featureId,
                      say("lies beyond a pole, so it is not in {}. Give its true CRS with "
                          "{SOURCE_CRS}.",
                          source.crs.name));
      }
      footprint.add(vertex);
    }
  });
  const std::vector<Point> places = footprint.points();
  if (places.empty()) return;

  double error = crs_.isGeographic
                     ? HUGE_VAL
                     : measureScale(crs_, places, source.crs, run_.projections).error();
  if (mayMove && error > kTrueScale) {
    const FittingCrs fitting = findFittingCrs(places, source.crs, run_.projections);
    if (fitting.error < error) crs_ = fitting.crs;
    error = std::min(error, fitting.error);
  }
  const std::string remedy =
      mayMove ? say("The data is too wide for one map: run on each region by itself, or set "
                    "{UNITS} to crs.")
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

double Workspace::distance(const std::string& parameter) const {
  return run_.arguments.number(parameter) / (isInMetres_ ? crs_.unitSize : 1);
}

bool Workspace::usesDistances() const {
  return std::ranges::any_of(distances_,
                             [&](const std::string& name) { return distance(name) > 0; });
}

void Workspace::logDistances() const {
  for (const std::string& name : distances_) {
    const double given = run_.arguments.number(name);
    if (given == 0) continue;
    const std::string unit = isInMetres_ ? "metres on the ground"
                             : crs_      ? crs_.unit + ", the unit of " + crs_.name
                                         : "in the units of the coordinates, which have no CRS";
    run_.progress.inform(say("{} is {} {}.", named(name), given, unit));
  }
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
  const double error = measureScale(crs_, footprint.points(), crs_, run_.projections).error();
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
