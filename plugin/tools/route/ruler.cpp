#include "tools/route/ruler.h"

#include <numbers>

#include "tools/crs/map_scale.h"

namespace convex_cover {
namespace {

double gapBetween(const std::array<double, 3>& a, const std::array<double, 3>& b) {
  const std::array d{b[0] - a[0], b[1] - a[1], b[2] - a[2]};
  const double squared = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
  return std::isnormal(squared) ? std::sqrt(squared) : std::hypot(d[0], d[1], d[2]);
}

/// A map's scale may be least in the middle, where no point lies.
void addInnerPoints(std::vector<Point>& points) {
  const std::size_t count = points.size();
  Point middle{};
  for (const Point p : points) middle = {middle.x + p.x / count, middle.y + p.y / count};
  for (std::size_t i = 0; i < count; ++i) {
    for (const double share : {0.25, 0.5, 0.75, 1.0}) {
      points.push_back(
          {std::lerp(points[i].x, middle.x, share), std::lerp(points[i].y, middle.y, share)});
    }
  }
}

}  // namespace

Ruler::Ruler(const Crs& crs, std::vector<Point> outermost, Run& run)
    : unit_(crs ? crs.unit : "units") {
  if (run.arguments.text("UNITS") != "meters") return;
  if (crs.isGeographic) {
    fail("{} holds no geometry to choose a map by. Set {CRS} to a projected one.",
         named(run.mainSource().parameter));
  }
  unit_ = "metres";
  unitSize_ = crs.unitSize;
  mostUnits_ = (1 + 1e-15) / unitSize_;
  globe_ = run.projections.globeOf(crs);
  if (globe_) toGlobe_ = run.projections.transform(crs, globe_->crs);
  if (!toGlobe_) return;

  addInnerPoints(outermost);
  const MapScale scale = measureScale(crs, {std::move(outermost), crs}, run.projections);
  if (scale.error() > 0.1) {
    fail(
        "Some places lie so far from the obstacles that {} is off by over 10% there. Check the "
        "places and their CRS, or choose a wider map with {CRS}.",
        crs.name);
  }
  mostUnits_ *= 1.01 * scale.greatest;  // The scale is known only at some points.
  run.progress.inform(
      say("Lengths are measured on the ellipsoid. Routes are the shortest in {}, whose scale "
          "varies, so one may be up to {}% longer than the shortest on the ground.",
          crs.name, fixedDigits(std::ceil(1e5 * (scale.greatest / scale.least - 1)) / 1e3, 3)));
}

std::string Ruler::text(double length) const {
  return say("{} {}", length < 1000 ? significantDigits(length, 3) : fixedDigits(length, 0), unit_);
}

std::vector<Ruler::Mark> Ruler::marksOf(std::vector<Point> points) const {
  std::vector<Mark> marks;
  if (!toGlobe_) {
    for (const Point p : points) marks.push_back({{p.x * unitSize_, p.y * unitSize_, 0}});
    return marks;
  }
  if (!points.empty()) toGlobe_(points);
  const double a = globe_->semiMajorAxis;
  const double b = globe_->semiMinorAxis;
  for (const Point degrees : points) {
    if (!isFinite(degrees)) {
      fail("A place lies off the globe. Check the places and their CRS.");
    }
    const double longitude = degrees.x * std::numbers::pi / 180;
    const double latitude = degrees.y * std::numbers::pi / 180;
    const double cosine = std::cos(latitude);
    const std::array up{cosine * std::cos(longitude), cosine * std::sin(longitude),
                        std::sin(latitude)};
    const double across = a * a / std::hypot(a * cosine, b * up[2]);
    marks.push_back({{across * up[0], across * up[1], across * (b / a) * (b / a) * up[2]}, up});
  }
  return marks;
}

/// The arc over the chord that turns as far as the vertical does.
double Ruler::between(const Mark& a, const Mark& b) {
  const double chord = gapBetween(a.position, b.position);
  const double sine = a.up == b.up ? 0 : std::min(1.0, gapBetween(a.up, b.up) / 2);
  return sine > 0 ? chord * (std::asin(sine) / sine) : chord;
}

void Ruler::measure(const Routes& routes, std::vector<double>& lengths) {
  constexpr std::uint32_t kNone = Routes::kNone;
  lengths.clear();
  if (!toGlobe_) {
    for (const Routes::Route& route : routes.list) lengths.push_back(route.length * unitSize_);
    return;
  }
  if (markOfNumber_.empty()) marks_.clear();
  std::vector<Point> unmarked;
  for (const Routes::Waypoint& waypoint : routes.waypoints) {
    if (waypoint.number >= markOfNumber_.size()) markOfNumber_.resize(waypoint.number + 1, kNone);
    if (markOfNumber_[waypoint.number] != kNone) continue;
    markOfNumber_[waypoint.number] = marks_.size() + unmarked.size();
    unmarked.push_back(waypoint.point);
  }
  for (const Mark& mark : marksOf(std::move(unmarked))) marks_.push_back(mark);

  const auto markAt = [&](std::size_t i) -> const Mark& {
    return marks_[markOfNumber_[routes.waypoints[i].number]];
  };
  std::vector<double> toEnd(routes.waypoints.size());
  for (std::size_t i = 0; i < toEnd.size(); ++i) {
    const std::uint32_t next = routes.waypoints[i].next;
    if (next != kNone) toEnd[i] = toEnd[next] + between(markAt(i), markAt(next));
  }
  for (const Routes::Route& route : routes.list) {
    lengths.push_back(route.first == kNone ? HUGE_VAL : toEnd[route.first]);
  }
}

}  // namespace convex_cover
