#pragma once

#include <convex_cover/outline.h>

#include <vector>

#include "outline/plane.h"

namespace convex_cover::detail::outlining {

/// The plane of the search, and the points in it that a corner may take. With no grid it is the
/// plane of the shapes. With one it is the grid's, stretched by an integer along each axis so that
/// angles are nearly true.
class Chart {
 public:
  /// Fits the chart to the shapes, which must not be empty.
  Chart(const std::optional<OutlineGrid>& grid, const Region& shapes);

  bool hasGrid() const { return grid_ != nullptr; }

  /// The longer side of a cell of the grid; or else a few dozen roundings.
  double grain() const { return grain_; }

  /// By how much an edge must miss what it holds or avoids, since that was moved here inexactly.
  double clearance() const { return clearance_; }

  /// The most by which the chart stretches a length, and by which it changes a small angle.
  double scale() const { return scale_; }
  double distortion() const { return distortion_; }

  bool reaches(Point p) const { return std::abs(p.x) <= reach_.x && std::abs(p.y) <= reach_.y; }

  /// These add vertices where an edge bends by half the clearance.
  Region project(const Region& region, Pace& pace) const;
  std::vector<Point> projectPath(std::span<const Point> path) const;

  void projectPoints(std::span<Point> points) const;

  /// A valid region that holds a projected one, whose thin parts may be flat or inside out.
  Region thicken(const Region& projected, Pace& pace) const;
  Point nearestOnGrid(Point p) const;
  Point toGrid(Point p) const { return {p.x / step_.x, p.y / step_.y}; }

  /// A point that a corner may take, near the crossing of the lines and on the left of neither.
  std::optional<Point> corner(const Edge& first, const Edge& second) const;

  /// A region on the grid that holds this one with the clearance, and strays about two steps.
  Region snapOutwards(const Region& region, Pace& pace) const;

 private:
  void measureStretch(const Box& box);
  std::vector<double> bendsOf(std::span<const Edge> edges) const;
  std::vector<Point> follow(std::span<const Edge> edges, std::vector<std::uint32_t>& ends) const;
  bool roundCorners(Region& region) const;

  const OutlineGrid* grid_;
  Point step_{1, 1};
  Point reach_{0x1p400, 0x1p400};
  double grain_ = 0;
  double clearance_ = 0;
  double scale_ = 1;
  double distortion_ = 1;
  bool isMirrored_ = false;
};

}  // namespace convex_cover::detail::outlining
