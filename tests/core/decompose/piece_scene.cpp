#include "core/decompose/piece_scene.h"

#include <cmath>
#include <sstream>

#include "decompose/cutter.h"

namespace convex_cover::testing {
namespace {

Vertices boxAt(Point low, double width, double height) {
  return {low, {low.x + width, low.y}, {low.x + width, low.y + height}, {low.x, low.y + height}};
}

Figure randomPolygon(Random& random, int side) {
  const Point at{1.0 * random.integer(0, side), 1.0 * random.integer(0, side)};
  switch (random.integer(0, 5)) {
    case 0:
    case 1:
      return {{boxAt(at, random.integer(1, 3), random.integer(1, 3))}};
    case 2:
      return {{boxAt({at.x - 2, at.y - 2}, 5, 5), gridShape(random, at, 2, 4)}};
    case 3: {
      Vertices star;
      for (const Point ray : {Point{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}}) {
        const int length = random.integer(1, 3);
        star.push_back({at.x + length * ray.x, at.y + length * ray.y});
      }
      return {{star}};
    }
    default:
      return {{gridShape(random, at, 3, 7)}};
  }
}

}  // namespace

std::string textOf(const std::vector<Figure>& figures) {
  std::ostringstream out;
  out << std::setprecision(17) << '{';
  for (const Figure& figure : figures) {
    out << "{{";
    for (const Vertices& ring : figure.rings) {
      out << '{';
      for (const Point p : ring) out << p << ", ";
      out << "}, ";
    }
    out << "}, " << std::boolalpha << figure.isPolygon << ", " << figure.margin << "},\n";
  }
  out << '}';
  return out.str();
}

Geometries geometriesOf(const std::vector<Figure>& figures) {
  Geometries geometries;
  for (const Figure& figure : figures) {
    Vertices vertices;
    std::vector<std::uint32_t> ends;
    for (const Vertices& ring : figure.rings) {
      vertices.insert(vertices.end(), ring.begin(), ring.end());
      ends.push_back(vertices.size());
    }
    if (figure.isPolygon) {
      geometries.addPolygon(vertices, ends);
    } else {
      geometries.addLine(vertices);
    }
  }
  return geometries;
}

Decomposition PieceScene::decompose(const Execution& execution) const {
  std::vector<double> margins;
  margins.reserve(shapes.size());
  for (const Figure& shape : shapes) margins.push_back(shape.margin);
  const Geometries clear = geometriesOf(keepClear);
  const DecomposeOptions options{.tolerance = tolerance,
                                 .segments = segments,
                                 .margins = margins,
                                 .keepClear = keepClear.empty() ? nullptr : &clear,
                                 .maxCorners = maxCorners};
  if (tileVertices == 0) return convex_cover::decompose(geometriesOf(shapes), options, execution);
  return detail::decomposing::decomposeInTiles(geometriesOf(shapes), options, execution,
                                               tileVertices);
}

std::string PieceScene::text() const {
  std::ostringstream out;
  out << std::setprecision(17) << '{' << textOf(shapes) << ", " << tolerance << ", "
      << textOf(keepClear) << ", " << maxCorners << "U, " << segments << ", " << tileVertices
      << '}';
  return out.str();
}

PieceScene randomPieceScene(Random& random) {
  const auto oneIn = [&](int count) { return random.integer(1, count) == 1; };
  const int side = random.integer(2, 12);
  const auto anywhere = [&] {
    return Point{1.0 * random.integer(0, side), 1.0 * random.integer(0, side)};
  };
  const Distortion distortion = oneIn(2) ? Distortion{1, {0, 0}} : Distortion::random(random);
  const bool hasMargins = oneIn(4);
  const double sharedMargin = random.integer(1, 12) / 8.0;

  PieceScene scene;
  scene.segments = random.integer(1, 3);
  for (int i = random.integer(1, hasMargins ? 4 : 7); i > 0; --i) {
    Figure shape = randomPolygon(random, side);
    if (hasMargins && oneIn(3)) shape = {{gridShape(random, anywhere(), 3, 4)}, false};
    if (hasMargins) shape.margin = oneIn(3) ? random.integer(0, 8) / 4.0 : sharedMargin;
    shape.margin *= distortion.scale;
    scene.shapes.push_back(shape);
  }
  if (!oneIn(4)) scene.tolerance = random.integer(1, 12) / 5.0 * distortion.scale;
  if (oneIn(4)) scene.tolerance = random.integer(1, 6) / 2.0 * distortion.scale;  // Ties.
  if (oneIn(3)) scene.tileVertices = random.integer(1, 30);
  if (oneIn(4)) scene.maxCorners = random.integer(3, 6);
  for (int i = oneIn(3) ? random.integer(1, 3) : 0; i > 0; --i) {
    scene.keepClear.push_back({{gridShape(random, anywhere(), 2, 4)}, oneIn(3)});
    if (oneIn(2)) scene.tolerance = HUGE_VAL;
  }

  // A turn makes lines that nearly coincide, and so the thinnest wedges.
  const double angle = oneIn(3) ? random.real(0, 1) : 0;
  const bool isJittered = oneIn(6);
  for (auto* figures : {&scene.shapes, &scene.keepClear}) {
    for (Figure& figure : *figures) {
      for (Vertices& ring : figure.rings) {
        for (Point& p : ring) {
          p = distortion(Point{p.x * std::cos(angle) - p.y * std::sin(angle),
                               p.x * std::sin(angle) + p.y * std::cos(angle)});
          if (isJittered && p.x != 0 && oneIn(2)) p.x = std::nextafter(p.x, HUGE_VAL);
        }
      }
    }
  }
  return scene;
}

PieceScene crowdedPieceScene(Random& random, double tolerance) {
  constexpr double kSide = 10;
  const auto anywhere = [&] { return Point{random.real(0, kSide), random.real(0, kSide)}; };
  PieceScene scene{{{{boxAt({0, 0}, kSide, kSide), boxAt({1, 1}, kSide - 2, kSide - 2)}}},
                   tolerance};
  for (int i = 0; i < 50; ++i) {
    const Point at = anywhere();
    Vertices triangle(3);
    for (Point& p : triangle) p = {at.x + random.real(-1, 1), at.y + random.real(-1, 1)};
    scene.shapes.push_back({{triangle}});
  }
  for (int i = random.integer(0, 3); i > 0; --i) scene.keepClear.push_back({{{anywhere()}}, false});
  return scene;
}

}  // namespace convex_cover::testing
