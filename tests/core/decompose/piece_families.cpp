#include "core/decompose/piece_families.h"

#include <array>
#include <cmath>
#include <numbers>

#include "support/families.h"

namespace convex_cover::testing {
namespace {

/// A ring of n vertices at radius(i) from the origin.
template <class Radius>
Vertices polarRing(std::size_t n, Radius radius) {
  Vertices ring(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double angle = 2 * std::numbers::pi * i / n;
    const double distance = radius(i);
    ring[i] = {distance * std::cos(angle), distance * std::sin(angle)};
  }
  return ring;
}

PieceScene starsOf(std::string_view family, std::size_t n, double tolerance) {
  PieceScene scene{{}, tolerance};
  for (Vertices& star : familyScene(family, "plain", n))
    scene.shapes.push_back({{std::move(star)}});
  return scene;
}

PieceScene townPieces(std::size_t n, Random& /*random*/) {
  return starsOf("town", n, 0.05);
}

PieceScene floodPieces(std::size_t n, Random& /*random*/) {
  return starsOf("flood", n, 0.2);
}

PieceScene port(std::size_t n, Random& /*random*/) {
  PieceScene scene = starsOf("flood", n, HUGE_VAL);
  for (int i = 0; i < 10; ++i) {
    scene.keepClear.push_back({{{{std::sqrt(n) / 2 + i, std::sqrt(n) / 2}}}, false});
  }
  return scene;
}

/// A fractal coast, whose edges are about 1 long.
Vertices coastRing(std::size_t n, Random& random) {
  std::vector<std::array<double, 2>> waves;  // How many go round, and their phase.
  for (double count = 2; count < n / 2.0; count *= 1.5) {
    waves.push_back({std::round(count), random.real(0, 7)});
  }
  return polarRing(n, [&](std::size_t i) {
    double radius = 1;
    for (const auto [count, phase] : waves) {
      radius += 0.4 / count * std::sin(2 * std::numbers::pi * count * i / n + phase);
    }
    return radius * n / 10;
  });
}

PieceScene coast(std::size_t n, Random& random) {
  return {{{{coastRing(n, random)}}}, 5};
}

PieceScene offshore(std::size_t n, Random& random) {
  return {{{{coastRing(n, random)}, true, 100}}, 5};
}

PieceScene urchin(std::size_t n, Random& random) {
  return {{{{polarRing(n, [&](std::size_t /*i*/) { return random.real(0.5, 1) * n; })}}}, 5};
}

PieceScene gear(std::size_t n, Random& /*random*/) {
  return {{{{polarRing(n, [&](std::size_t i) { return n / 6.0 + (i % 8 == 0 ? 3 : 0); })}}}, 1};
}

PieceScene pond(std::size_t n, Random& /*random*/) {
  const double side = n / 4.0;
  return {{{{{{-side, -side}, {side, -side}, {side, side}, {-side, side}},
             polarRing(n, [&](std::size_t /*i*/) { return n / 6.0; })}}},
          5};
}

PieceScene comb(std::size_t n, Random& random) {
  Vertices ring{{n / 2.0 + 1, -1}, {0, -1}};
  for (double x = 0; ring.size() < n; x += 2) {
    const double height = n * random.real(0.9, 1);
    ring.insert(ring.end(), {{x, height}, {x + 1, height}, {x + 1, 0}, {x + 2, 0}});
  }
  for (Point& p : ring) p = {0.8 * p.x - 0.6 * p.y, 0.6 * p.x + 0.8 * p.y};
  return {{{{ring}}}, 0.6};
}

PieceScene spiral(std::size_t n, Random& /*random*/) {
  Vertices line(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double angle = std::sqrt(i);
    line[i] = {angle * std::cos(angle), angle * std::sin(angle)};
  }
  return {{{{line}, false, 1}}, 1};
}

PieceScene lattice(std::size_t n, Random& /*random*/) {
  PieceScene scene{{}, 0.1};
  const int bars = static_cast<int>(std::sqrt(n / 4));
  for (int i = 0; i < bars; ++i) {
    Vertices bar{{i + 0.0, -1}, {i + 0.3, -1}, {i + 0.5, bars + 1.0}, {i + 0.2, bars + 1.0}};
    scene.shapes.push_back({{bar}});
    for (Point& p : bar) std::swap(p.x, p.y);
    scene.shapes.push_back({{bar}});
  }
  return scene;
}

PieceScene heap(std::size_t n, Random& random) {
  PieceScene scene{{}, 0.001};
  for (std::size_t i = 0; i < n / 3; ++i) {
    Vertices triangle(3);
    for (Point& p : triangle) p = {random.real(0, 1), random.real(0, 1)};
    scene.shapes.push_back({{triangle}});
  }
  return scene;
}

PieceScene parcels(std::size_t n, Random& random) {
  PieceScene scene{{}, 0.3};
  const int side = static_cast<int>(std::sqrt(n / 4));
  for (int i = 0; i < side * side; ++i) {
    const double x = i % side;
    const double y = std::floor(1.0 * i / side);
    if (random.integer(0, 4) == 0) continue;
    scene.shapes.push_back({{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}}});
  }
  return scene;
}

/// Thin triangles that share a vertex.
PieceScene pie(std::size_t n, Random& /*random*/) {
  const Vertices rim = polarRing(n / 3 * 2, [&](std::size_t /*i*/) { return n / 10.0; });
  PieceScene scene{{}, 0.1};
  for (std::size_t i = 0; i < rim.size(); i += 2)
    scene.shapes.push_back({{{{0, 0}, rim[i], rim[i + 1]}}});
  return scene;
}

/// Long, diagonal lines to keep clear, each with a few buildings beside it.
PieceScene lanes(std::size_t n, Random& random) {
  PieceScene scene{{}, 2};
  for (std::size_t lane = 0; lane < n / 8; ++lane) {
    const double x = 4.0 * lane;
    const double y = random.real(0, n);
    scene.keepClear.push_back({{{{x, 0}, {x + n, 1.0 * n}}}, false});
    scene.shapes.push_back({{{{x + y + 1, y},
                              {x + y + 3, y},
                              {x + y + 3, y + 1},
                              {x + y + 2.5, y + 0.5},
                              {x + y + 2, y + 0.5},
                              {x + y + 2, y + 0.9}}}});
  }
  return scene;
}

/// A hundred stars, whose margins have ever more segments.
PieceScene smooth(std::size_t n, Random& /*random*/) {
  PieceScene scene = starsOf("town", std::min<std::size_t>(n / 12, 100), 0.05);
  for (Figure& star : scene.shapes) star.margin = 0.3;
  scene.segments = std::clamp<int>(n / 1000, 1, 1000);
  return scene;
}

}  // namespace

std::span<const PieceFamily> pieceFamilies() {
  static constexpr std::array<PieceFamily, 16> kFamilies{{{"town", townPieces},
                                                          {"flood", floodPieces},
                                                          {"port", port},
                                                          {"coast", coast},
                                                          {"offshore", offshore},
                                                          {"urchin", urchin},
                                                          {"gear", gear},
                                                          {"pond", pond},
                                                          {"comb", comb},
                                                          {"spiral", spiral},
                                                          {"lattice", lattice},
                                                          {"heap", heap},
                                                          {"parcels", parcels},
                                                          {"pie", pie},
                                                          {"lanes", lanes},
                                                          {"smooth", smooth}}};
  return kFamilies;
}

}  // namespace convex_cover::testing
