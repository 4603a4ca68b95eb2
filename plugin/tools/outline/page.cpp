#include "tools/outline/page.h"

#include <algorithm>

#include "tools/crs/long_edges.h"
#include "tools/crs/reprojection.h"
#include "tools/outline/fence_file.h"

namespace convex_cover {
namespace {

Crs crsToWrite(const Crs& work, const Run& run) {
  const bool takesCrs = run.arguments.tool().find("OUTPUT_CRS") != nullptr;
  const Crs asked = takesCrs ? run.arguments.crs("OUTPUT_CRS") : Crs();
  if (asked && !work) {
    fail("{OUTPUT_CRS} needs to know where {INPUT} lies. Give it a CRS with {SOURCE_CRS}.");
  }
  const Crs& crs = asked ? asked : work;
  const bool isInDegrees = run.wants("FENCE") || run.handover("OUTPUT", crs).forcesDegrees;
  return isInDegrees ? run.projections.parse("EPSG:4326") : crs;
}

/// As many as leave 12 digits in all, so that a step is far wider than the rounding of a double.
int finestDecimals(const Crs& crs, std::span<const Point> extent, const Transform& forth) {
  std::vector<Point> points(extent.begin(), extent.end());
  if (forth) forth(points);
  double largest = crs.isGeographic ? 180 : 1e-3;
  for (const Point p : points) {
    if (isFinite(p)) largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
  }
  return 11 - static_cast<int>(std::floor(std::log10(largest)));
}

}  // namespace

Page::Page(const Crs& work, std::span<const Point> extent, const Run& run)
    : crs_(crsToWrite(work, run)) {
  const Projections& projections = run.projections;
  Transform forth = run.wants("FENCE") ? fenceTransform(work, projections) : nullptr;
  if (work && !projections.areSame(work, crs_)) {
    back_ = projections.transform(crs_, work);
    if (!back_) {
      fail("There is no transform from {} to {}. Write a GeoPackage, with no {OUTPUT_CRS}.",
           work.name, crs_.name);
    }
    if (!forth) {
      forth = withKnownDatumShift(projections.transform(work, crs_), work, crs_, projections);
    }
  }
  const Handover handover = run.handover("OUTPUT", crs_);
  const bool isAsked = run.arguments.has("DECIMALS");
  if (!forth && !isAsked && !handover.roundsDigits) return;

  decimals_ = run.wants("FENCE") ? kFenceDecimals : finestDecimals(crs_, extent, forth);
  if (isAsked) decimals_ = std::min(decimals_, static_cast<int>(run.arguments.number("DECIMALS")));
  if (decimals_ < 0) {
    fail(
        "Coordinates above 1e12 cannot be rounded safely. Write a GeoPackage, with no {DECIMALS}.");
  }
  for (int i = 0; i < decimals_; ++i) stepsInUnit_ *= 10;

  // Shapes in degrees that already reach the edge of the map may pass it, if the format lets them.
  Point reach{180 / crs_.unitSize, 90 / crs_.unitSize};
  const auto isAtEdge = [&](Point p) {
    return std::abs(p.x) >= reach.x - 2 / stepsInUnit_ ||
           std::abs(p.y) >= reach.y - 2 / stepsInUnit_;
  };
  if (!crs_.isGeographic ||
      (!forth && !handover.forcesDegrees && std::ranges::any_of(extent, isAtEdge))) {
    reach.x = reach.y = 1e13 / stepsInUnit_;
  }
  const auto project = [forth, steps = stepsInUnit_, name = crs_.name](std::span<Point> points) {
    if (forth) forth(points);
    for (Point& p : points) {
      if (!isFinite(p)) fail("Part of the work has no place in {}. Check {SOURCE_CRS}.", name);
      p = {p.x * steps, p.y * steps};
    }
  };
  grid_ = {project, {reach.x * stepsInUnit_, reach.y * stepsInUnit_}};
  const Crs& own = run.mainSource().crs;
  const bool wasMoved = back_ && own && !projections.areSame(own, work);
  constexpr double kNoiseInMetres = 1e-5;  // Far above a transform's rounding.
  const double error = wasMoved ? kIgnoredBendInMetres : back_ ? kNoiseInMetres : 0;
  grid_->slack = (error + handover.step * metresInUnit(crs_)) / metresInUnit(work);
}

std::string Page::describe(Point place) const {
  return say("{},{}{}", significantDigits(written(place).x, 10),
             significantDigits(written(place).y, 10), crs_ ? " in " + crs_.name : "");
}

double Page::areaInWorkUnits(const Outline& outline) const {
  const int pieces = back_ ? 32 : 1;  // Of an edge, which bends on its way back.
  double twice = 0;
  std::uint32_t begin = 0;
  for (const std::uint32_t end : outline.ringEnds) {
    std::vector<Point> ring;
    for (std::uint32_t i = begin; i < end; ++i) {
      const Edge edge{i, written(outline.corners[i]),
                      written(outline.corners[i + 1 < end ? i + 1 : begin]), 0};
      for (int k = 0; k < pieces; ++k) ring.push_back(edge.at(1.0 * k / pieces));
    }
    if (back_) back_(ring);
    for (std::size_t i = 2; i < ring.size(); ++i) {
      twice += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
               (ring[i - 1].y - ring[0].y) * (ring[i].x - ring[0].x);
    }
    begin = end;
  }
  return std::abs(twice) / 2;
}

}  // namespace convex_cover
