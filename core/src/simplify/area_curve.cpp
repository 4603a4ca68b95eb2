#include "simplify/area_curve.h"

#include <numbers>

#include "simplify/fitter.h"

namespace convex_cover::detail::simplifying {
namespace {

/// A polygon that loses edges, as the edges beside them are drawn on until they meet.
class Shrinker {
 public:
  /// Returns its area.
  double reset(const Ring& ring, double scale) {
    corners_.clear();
    double twice = 0;
    for (const Point p : ring.corners()) {
      const Point next = scale * p - scale * ring.points[0];
      if (!corners_.empty()) twice += wedge(corners_.back(), next);
      corners_.push_back(next);
    }
    return twice / 2;
  }

  std::size_t size() const { return corners_.size(); }

  /// Drops up to `count` of the cheapest edges, and returns the area that this adds. That is
  /// infinite if none can go.
  double dropEdges(std::size_t count) {
    ears_.resize(size());
    for (std::size_t i = 0; i < size(); ++i) ears_[i] = earOn(i);
    double most = std::ranges::min(ears_, {}, &Ear::area).area;
    if (most == HUGE_VAL) return most;
    if (count > 1) {
      areas_.clear();
      for (const Ear& ear : ears_) areas_.push_back(ear.area);
      std::nth_element(areas_.begin(), areas_.begin() + count - 1, areas_.end());
      most = std::min(areas_[count - 1], DBL_MAX);
    }
    double added = 0;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      if (count == 0 || ears_[i].area > most) {
        corners_[kept++] = corners_[i];
        continue;
      }
      --count;
      added += ears_[i].area;
      // Of two edges in a row only one may go, and the last edge is followed by the first.
      if (i + 1 < size()) {
        corners_[kept++] = ears_[i++].apex;
        if (i == 1) ears_.back().area = HUGE_VAL;
      } else {
        corners_[0] = ears_[i].apex;
      }
    }
    corners_.resize(kept);
    return added;
  }

 private:
  struct Ear {
    double area;
    Point apex;
  };

  Ear earOn(std::size_t edge) const {
    const auto at = [&](std::size_t i) { return corners_[i < size() ? i : i - size()]; };
    const Point before = at(edge) - at(edge + size() - 1);
    const Point own = at(edge + 1) - at(edge);
    const Point after = at(edge + 2) - at(edge + 1);
    const double turn = wedge(before, after);
    if (!(turn > 0)) {
      const bool isStraight = inner(before, after) > 0 && inner(before, own) >= 0;
      return {isStraight ? 0 : HUGE_VAL, at(edge)};
    }
    const double run = wedge(own, after) / turn;
    const double area = std::abs(run * wedge(before, own)) / 2;
    return {area < HUGE_VAL ? area : HUGE_VAL, at(edge) + run * before};
  }

  std::vector<Point> corners_;
  std::vector<Ear> ears_;
  std::vector<double> areas_;
};

}  // namespace

void estimateAreas(const Ring& ring, double scale, std::size_t landmark, std::size_t fewest,
                   std::vector<Estimate>& estimates) {
  thread_local Shrinker polygon;
  const double own = std::max(0.0, polygon.reset(ring, scale));
  estimates.push_back({own, ring.size});
  for (double area = own; polygon.size() > fewest;) {
    const std::size_t size = polygon.size();
    area += polygon.dropEdges(std::min(stepFrom(size), size > landmark ? size - landmark : size));
    const bool isStuck = area == HUGE_VAL;
    const std::uint32_t corners = isStuck ? fewest : polygon.size();
    // No convex set needs a triangle of over twice its area, or a quadrilateral of over √2 times.
    area = std::min(area, own * (corners == 3 ? 2 : std::numbers::sqrt2));
    estimates.push_back({area, corners});
    if (isStuck) break;
  }
  if (ring.size > 65536) polygon = {};
}

}  // namespace convex_cover::detail::simplifying
