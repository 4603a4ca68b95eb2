#include "tools/crs/workspace.h"

#include <numbers>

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

/// Such as "1 foot" or "2 feet", from the unit in the plural.
std::string counted(double number, const std::string& units) {
  for (const auto& [plural, pattern] : {std::pair{"metres", "{} {}metre{|s}{}"},
                                        {"feet", "{} {}{foot|feet}{}"},
                                        {"degrees", "{} {}degree{|s}{}"},
                                        {"units", "{} {}unit{|s}{}"}}) {
    const std::string_view word = plural;
    if (const std::size_t at = units.find(word); at != units.npos) {
      return say(pattern, number, units.substr(0, at), units.substr(at + word.size()));
    }
  }
  return say("{} {}", number, units);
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
  logDistances(source);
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
  if (source.followsEdges || source.crs.isGeographic) noteAntimeridian(region);
}

void Workspace::noteAntimeridian(const Region& region) const {
  constexpr double kMetresInDegree = 110'000;
  const std::optional<Globe> globe = run_.projections.globeOf(region.crs);
  const Transform toDegrees = globe ? run_.projections.transform(region.crs, globe->crs) : nullptr;
  if (!toDegrees) return;
  std::vector<Point> places = region.places;
  toDegrees(places);
  double west = HUGE_VAL;
  double east = -HUGE_VAL;
  for (const Point p : places) {
    const double reach = region.reach / kMetresInDegree / std::cos(p.y * std::numbers::pi / 180);
    west = std::min(west, std::remainder(p.x, 360) - reach);
    east = std::max(east, std::remainder(p.x, 360) + reach);
  }
  if (east - west <= 180 && west >= -180 && east <= 180) return;
  run_.progress.inform(
      "The data reaches across the antimeridian, so a map in degrees may draw a result as a band "
      "round the world. The result is right: view it in its own CRS, or in one that is centred on "
      "the Pacific, such as EPSG:3832.");
}

Region Workspace::regionOf(Source& source) const {
  constexpr double kWideInMetres = 50'000;
  const bool takesMargin = std::ranges::count(distances_, "MARGIN") > 0;
  std::vector<int> fields;
  std::optional<MarginReader> margins;
  if (!marginFields(run_.arguments).empty()) margins.emplace(source, run_.arguments, fields);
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
  const bool writesLengths = run_.arguments.tool().find("MAX_LENGTH") != nullptr;
  return writesLengths || !marginFields(run_.arguments).empty() ||
         std::ranges::any_of(distances_,
                             [&](const std::string& name) { return distance(name) > 0; });
}

void Workspace::logDistances(const Source& source) const {
  const std::string unit = isInMetres_ ? "metres on the ground"
                           : crs_      ? crs_.unit + ", the unit of " + crs_.name
                                       : "units of the coordinates, which have no CRS";
  for (const std::string& name : distances_) {
    const double given = run_.arguments.number(name);
    if (given != 0) run_.progress.inform(say("{} is {}.", named(name), counted(given, unit)));
  }
  for (const std::string& name : marginFields(run_.arguments)) {
    std::vector<int> unread;
    MarginColumn(source, name, run_.arguments, unread).log(unit, run_.progress);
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
