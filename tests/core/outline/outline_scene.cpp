#include "core/outline/outline_scene.h"

#include <cmath>
#include <numbers>
#include <sstream>

namespace convex_cover::testing {

Fence OutlineScene::answer(const Execution& execution) const {
  std::vector<double> margins;
  margins.reserve(shapes.size());
  for (const Figure& shape : shapes) margins.push_back(shape.margin);
  const Geometries clear = geometriesOf(keepClear);
  const Geometries inside = geometriesOf(boundary);
  FenceOptions options{limits, boundary.empty() ? nullptr : &inside, home};
  options.limits.margins = margins;
  if (!keepClear.empty()) options.limits.keepClear = &clear;
  if (step.x > 0) {
    options.limits.grid = {[&](std::span<Point> points) {
      for (Point& p : points) p = {p.x / step.x, p.y / step.y};
    }};
  }
  Fence result = isFence ? fence(geometriesOf(shapes), options, execution)
                         : Fence{outline(geometriesOf(shapes), options.limits, execution), {}};
  const auto moveBack = [&](std::span<Point> points) {
    for (Point& p : points.first(step.x > 0 ? points.size() : 0)) p = {p.x * step.x, p.y * step.y};
  };
  for (Outline& polygon : result.exclusions.polygons) moveBack(polygon.corners);
  if (result.inclusion) moveBack(result.inclusion->corners);
  moveBack({&result.home, 1});
  return result;
}

std::string OutlineScene::text() const {
  std::ostringstream out;
  out << std::setprecision(17) << std::boolalpha << '{' << textOf(shapes) << ", {"
      << limits.maxTotalCorners << "U, " << limits.tolerance << ", " << limits.maxOutlines << "U, "
      << limits.maxRingCorners << "U, " << limits.gap << ", " << limits.allowHoles << ", 0, "
      << limits.segments << "}, " << textOf(keepClear) << ", " << step << ", " << isFence << ", "
      << textOf(boundary);
  if (home) out << ", Point" << *home;
  out << '}';
  return out.str();
}

OutlineScene randomOutlineScene(Random& random) {
  const auto oneIn = [&](int count) { return random.integer(1, count) == 1; };
  PieceScene pieces;
  Point low{};
  double size = 0;
  double largest = 0;
  while (!(size > 1e-90 && largest < 1e90 && size > 1e-9 * largest)) {
    pieces = randomPieceScene(random);
    low = pieces.shapes[0].rings[0][0];
    size = 0;
    for (const Figure& shape : pieces.shapes) {
      for (const Point p : shape.rings[0]) low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    }
    for (const Figure& shape : pieces.shapes) {
      for (const Point p : shape.rings[0]) size = std::max({size, p.x - low.x, p.y - low.y});
    }
    largest = std::max(std::abs(low.x), std::abs(low.y)) + size;
  }
  const auto at = [&](double x, double y) { return Point{low.x + x * size, low.y + y * size}; };
  const auto anywhere = [&] { return at(random.real(-0.5, 1.5), random.real(-0.5, 1.5)); };

  OutlineScene scene{pieces.shapes, {.segments = pieces.segments}, pieces.keepClear};
  for (int i = oneIn(3) ? random.integer(1, 4) : 0; i > 0; --i) {
    scene.shapes.push_back(
        {{oneIn(2) ? Vertices{anywhere()} : Vertices{anywhere(), anywhere()}}, false});
  }
  OutlineOptions& limits = scene.limits;
  if (oneIn(3)) limits.tolerance = pieces.tolerance;
  if (!oneIn(4)) limits.maxTotalCorners = random.integer(3, 30);
  if (oneIn(4)) limits.maxOutlines = random.integer(1, 3);
  if (oneIn(4)) limits.gap = random.real(0, size / 4);
  if (oneIn(3)) {
    scene.step.x = std::ldexp(1, std::ilogb(size) - random.integer(2, 10));
    scene.step.y = scene.step.x * (oneIn(3) ? 2 : 1);
  }
  scene.isFence = oneIn(3);
  limits.allowHoles = !scene.isFence && oneIn(2);
  if (scene.isFence && oneIn(2)) scene.home = anywhere();
  if (scene.isFence && oneIn(6)) limits.maxRingCorners = random.integer(3, 8);
  if (scene.isFence && !oneIn(3)) {
    Vertices ring;
    for (int i = 0, count = random.integer(3, 9); i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / count;
      const double radius = random.real(0.3, 1.5);
      ring.push_back(at(0.5 + radius * std::cos(angle), 0.5 + radius * std::sin(angle)));
    }
    scene.boundary.push_back({{ring}});
    if (oneIn(4)) scene.boundary.push_back({{{anywhere(), anywhere(), anywhere(), anywhere()}}});
  }
  return scene;
}

std::vector<Figure> archipelago(std::size_t vertices, Random& random) {
  const double side = 3 * std::sqrt(static_cast<double>(vertices));
  std::vector<Figure> islands;
  for (std::size_t made = 0; made < vertices; made += islands.back().rings[0].size()) {
    const Point centre{random.real(0, side), random.real(0, side)};
    const double radius = 1 / random.real(0.04, 1);
    std::vector<double> radii{radius, radius * random.real(0.4, 1), radius * random.real(0.4, 1)};
    for (double roughness = 0.5; static_cast<double>(radii.size()) < 8 * radius; roughness *= 0.6) {
      std::vector<double> finer;
      for (std::size_t i = 0; i < radii.size(); ++i) {
        const double mean = (radii[i] + radii[(i + 1) % radii.size()]) / 2;
        finer.insert(finer.end(), {radii[i], mean * (1 + random.real(-roughness, roughness))});
      }
      radii = std::move(finer);
    }
    Vertices& ring = islands.emplace_back().rings.emplace_back();
    for (const double reach : radii) {
      const double angle = radius + 2 * std::numbers::pi * ring.size() / radii.size();
      ring.push_back({centre.x + reach * std::cos(angle), centre.y + reach * std::sin(angle)});
    }
  }
  return islands;
}

double totalArea(const Outlines& outlines) {
  double twice = 0;
  for (const Outline& polygon : outlines.polygons) {
    std::uint32_t begin = 0;
    for (const std::uint32_t end : polygon.ringEnds) {
      const Point* p = &polygon.corners[begin];
      for (std::uint32_t i = 2; i < end - begin; ++i) {
        twice += (p[i - 1].x - p->x) * (p[i].y - p->y) - (p[i - 1].y - p->y) * (p[i].x - p->x);
      }
      begin = end;
    }
  }
  return twice / 2;
}

std::size_t totalCorners(const Outlines& outlines) {
  std::size_t count = 0;
  for (const Outline& polygon : outlines.polygons) count += polygon.corners.size();
  return count;
}

}  // namespace convex_cover::testing
