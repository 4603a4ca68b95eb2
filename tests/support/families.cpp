#include "support/families.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

namespace convex_cover::testing {
namespace {

/// Calls shape(i) for i from 0 to count - 1.
template <class Shape>
Scene each(std::size_t count, Shape shape) {
  Scene scene;
  scene.reserve(count);
  for (std::size_t i = 0; i < count; ++i) scene.push_back(shape(static_cast<double>(i)));
  return scene;
}

Scene operator+(Scene a, const Scene& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Scene stars(std::size_t n, Random& random, double least, double most) {
  const double side = std::sqrt(n);
  return each(n, [&](double /*i*/) {
    const Point centre{random.real(0, side), random.real(0, side)};
    Vertices star(random.integer(5, 9));
    for (std::size_t k = 0; k < star.size(); ++k) {
      const double angle = 2 * std::numbers::pi * k / star.size();
      const double radius = random.real(least, most);
      star[k] = {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
    }
    return star;
  });
}

Scene town(std::size_t n, Random& random) {
  return stars(n, random, 0.09, 0.3);
}

Scene flood(std::size_t n, Random& random) {
  return stars(n, random, 0.225, 0.75);
}

Scene chain(std::size_t n, Random& /*random*/) {
  return each(n, [](double i) {
    return i == 0 ? Vertices{{0, 0}, {0, 8}, {8, 0}}
                  : Vertices{{8 * i - 1, 0.25 / i}, {8 * i + 8, 0}};
  });
}

Scene snowball(std::size_t n, Random& /*random*/) {
  return each(n, [n](double i) {
    return i == 0 ? Vertices{{-1, 1}, {0, 0}, {1, 1}, {0, 4.0 * n * n}}
                  : Vertices{{i - 0.5, i * i + 1}, {i + 1, (i + 1) * (i + 1)}};
  });
}

Scene slivers(std::size_t n, Random& random) {
  return each(n, [&](double i) {
    const double t = random.real(0, 4.0 * n);
    return Vertices{{t + 2 * i, t}, {t + 2 * i + 1, t}, {t + 2 * i + 8.0 * n, t + 8.0 * n}};
  });
}

Scene crossing(std::size_t n, Random& /*random*/) {
  const double half = n / 2.0;
  return each(n / 2,
              [&](double i) {
                return Vertices{{-1, i}, {half, i + 0.25}};
              }) +
         each(n / 2, [&](double i) {
           return Vertices{{i, -1}, {i + 0.25, half}};
         });
}

/// Slivers to the lower left of the origin, which spend the ray stage's budget before it starts on
/// the rest.
Scene thicket(std::size_t n, Random& random) {
  return Distortion{1, {-20.0 * n, -20.0 * n}}(slivers(n, random));
}

/// A chain under a row of points that its upper edge comes ever closer to, or else sweeps up.
Scene chainUnderPoints(std::size_t n, Random& random, double clearance) {
  const std::size_t count = n / 2 - n / 20;
  const double length = 8.0 * count;
  return thicket(n - 2 * count, random) + chain(count, random) + each(count, [&](double i) {
           const double x = random.real(0.05, 0.9) * length;
           return Vertices{{x, 8 * (1 - x / length) + clearance * (1 + i / count)}};
         });
}

Scene canopy(std::size_t n, Random& random) {
  return chainUnderPoints(n, random, 0.05);
}

Scene harvest(std::size_t n, Random& random) {
  return chainUnderPoints(n, random, -0.3);
}

Scene asterisk(std::size_t n, Random& /*random*/) {
  return each(n, [n](double i) {
    const double x = i - n / 2.0;
    return Vertices{{x, x * x - 1.0 * n * n}, {-x, 1.0 * n * n - x * x}};
  });
}

Scene bundles(std::size_t n, Random& random) {
  const double across = std::ceil(std::sqrt(n / 24.0));
  return each(n, [&](double i) {
    const double bundle = std::floor(i / 24);
    const double t = random.integer(0, 50);
    const Point start{512 * std::fmod(bundle, across) + 2 * std::fmod(i, 24) + t,
                      512 * std::floor(bundle / across) + t};
    return Vertices{start, {start.x + 1, start.y}, {start.x + 300, start.y + 300}};
  });
}

Scene dust(std::size_t n, Random& random) {
  return each(n, [&](double /*i*/) {
    const Point p{std::exp2(random.real(-300, 300)), std::exp2(random.real(-300, 300))};
    return Vertices{p, {p.x * 1.001, p.y * 1.001}};
  });
}

Scene tightrope(std::size_t n, Random& /*random*/) {
  return each(n, [](double i) {
    Vertices line;
    for (const double t : {0.0, 0.1, 0.2, 0.3}) line.push_back({0.7 * i + t, 0.7 * i + t});
    return line;
  });
}

/// Parallel segments 2.12 apart, whose boxes all overlap.
Scene rows(std::size_t n, Random& random) {
  return each(n, [&](double i) {
    const double t = random.real(0, 1.0 * n);
    return Vertices{{t + 3 * i, t}, {t + 3 * i + 8.0 * n, t + 8.0 * n}};
  });
}

/// Like a thicket, but it stays apart under a gap of 1.
Scene rowsAt(Point shift, std::size_t n, Random& random) {
  return Distortion{1, shift}(rows(n, random));
}

Scene streets(std::size_t n, Random& random) {
  const Point hinge{-100.0 * n, -2};
  return Scene{{hinge, {30.0 * n, -2}}, {hinge, {-100.0 * n, 100.0 * n}}} +
         each(n - 2, [&](double i) {
           const double t = random.real(0, 10.0 * n);
           return Vertices{{t, i / n}, {t + 10.0 * n, i / n}};
         });
}

Scene trail(std::size_t n, Random& random) {
  return rowsAt({-2000.0 * n, 0}, n / 2, random) + Scene{{{-1000.0 * n, 0}, {0, 0}}} +
         each(n / 2 - 1, [](double i) {
           return Vertices{{-3 * (i + 1), -0.875 * (i + 1)}};
         });
}

/// A polygon of n corners that runs along the diagonal, `offset` above it.
Vertices shore(std::size_t n, double offset) {
  Vertices corners;
  for (std::size_t i = 0; i < n; ++i) {
    const double bow = (i - n / 2.0) * (i - n / 2.0) / (1.0 * n * n);
    corners.push_back({4.0 * i, 4.0 * i + offset + std::copysign(bow, offset)});
  }
  return corners;
}

Scene lakes(std::size_t n, Random& random) {
  return rowsAt({-40.0 * n, 0}, n / 2, random) + Scene{shore(n, 8), shore(n, -8)} +
         each(n / 2 - 2, [](double i) {
           return Vertices{{8 * i, 8 * i}};
         });
}

/// Bands that merge in pairs, then in pairs of pairs, and so on. The left end of each stays a
/// corner, and has a point filed over it just out of reach.
Scene bracket(std::size_t n, Random& random) {
  const std::size_t bands = (n - n / 10) / 3;
  const double joints = 1.0 * (bands + 2) * (bands + 2);
  const std::size_t rest = n + 1 - 3 * bands;
  return rowsAt({-20.0 * n, -20.0 * n}, rest, random) +
         each(bands,
              [&](double i) {
                return Vertices{{(i + 2) * (i + 2), 4 * i}, {joints + 200, 4 * i}};
              }) +
         each(bands,
              [](double i) {
                return Vertices{{(i + 2) * (i + 3), 4 * i + 2.875}};
              }) +
         each(bands - 1, [&](double i) {
           const double x = joints + 4 * std::countr_zero(static_cast<std::size_t>(i + 1));
           return Vertices{{x, 4 * i}, {x, 4 * i + 4}};
         });
}

/// A bundle of √n lines. On one side lies a polygon of many corners within 3 of them all, and on
/// the other a row of points just further than that.
Scene reeds(std::size_t n, Random& random) {
  const auto lines = static_cast<std::size_t>(std::sqrt(n));
  return rowsAt({-40.0 * n, 0}, n / 2, random) + Scene{shore(n, -2)} +
         each(lines,
              [&](double i) {
                return Vertices{{0, i / lines}, {4.0 * n, 4.0 * n + i / lines}};
              }) +
         each(n / 2 - lines - 1, [](double i) {
           return Vertices{{8 * i, 8 * i + 5.4}};
         });
}

/// A polygon of many corners, narrower than the gap, over a column of points that each in turn
/// become its neighbour.
Scene well(std::size_t n, Random& random) {
  Vertices lid;
  for (std::size_t i = 0; i < n; ++i) {
    const double x = 0.5 * i / n;
    lid.push_back({x, 4 * (x - 0.25) * (x - 0.25)});
  }
  return rowsAt({-20.0 * n, -20.0 * n}, n / 2, random) + Scene{lid} +
         each(n / 2 - 1, [&](double i) {
           return Vertices{{i / n, 3 * (i - n / 2.0)}};
         });
}

/// Disjoint segments whose boxes merge one by one, from right to left, towards a column of points
/// that they never reach.
Scene stairs(std::size_t n, Random& /*random*/) {
  return each(n / 2,
              [](double i) {
                const double k = i + 3;
                const double side = std::fmod(k, 2) == 0 ? 1 : -1;
                return i == 0 ? Vertices{{-8, -4}, {0, 4}}
                              : Vertices{{-2 * k, side * (k - 1)}, {-2 * k - 2, side * (k + 1)}};
              }) +
         each(n / 2, [n](double i) {
           return Vertices{{-2.0 * n - 20, 2 * i - n / 2.0}};
         });
}

/// A bundle of √n lines under a stack of longer-standing ones, which end one by one from the bottom
/// up. Each in turn faces the whole bundle, just out of reach.
Scene blinds(std::size_t n, Random& random) {
  const auto lines = static_cast<std::size_t>(std::sqrt(n));
  return rowsAt({-20.0 * n, -20.0 * n}, n / 2, random) +
         each(lines,
              [&](double i) {
                return Vertices{{0, i / lines}, {10.0 * n, i / lines}};
              }) +
         each(n / 2 - lines, [](double i) {
           return Vertices{{-10 - i, 4.2 + 4 * i}, {20 + 8 * i, 4.2 + 4 * i}};
         });
}

/// Rows in pairs that are exactly 1 apart.
Scene ties(std::size_t n, Random& random) {
  return each(n, [&](double i) {
    const double t = random.integer(0, n);
    const double lift = 5 * std::floor(i / 2) + 1.25 * std::fmod(i, 2);
    return Vertices{{4 * t, 3 * t + lift}, {4 * (t + 2.0 * n), 3 * (t + 2.0 * n) + lift}};
  });
}

Vertices regular(std::size_t corners, Point centre, double radius, double turn) {
  Vertices polygon(corners);
  for (std::size_t k = 0; k < corners; ++k) {
    const double angle = turn + 2 * std::numbers::pi * k / corners;
    polygon[k] = {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)};
  }
  return polygon;
}

/// A polygon of n corners in a close ring of n points.
Scene halo(std::size_t n, Random& /*random*/) {
  const double radius = 1.5 * n / std::numbers::pi;
  const Vertices points = regular(n - 1, {0, 0}, radius + 1.5, 0);
  return Scene{regular(n, {0, 0}, radius, 0)} +
         each(n - 1, [&](double i) { return Vertices{points[i]}; });
}

/// Packed so closely that any merge takes in all.
Scene discs(std::size_t n, Random& random) {
  const double side = std::ceil(std::sqrt(n));
  return each(n, [&](double i) {
    const double row = std::floor(i / side);
    const Point centre{2.02 * std::fmod(i, side) + 1.01 * std::fmod(row, 2), 1.75 * row};
    return regular(20, centre, 1, random.real(0, 1));
  });
}

/// Long, thin hexagons that radiate from a hub.
Scene petals(std::size_t n, Random& /*random*/) {
  return each(n, [&](double i) {
    const double angle = 2 * std::numbers::pi * i / n;
    Vertices petal{{0.5, 0}, {1, -1}, {5, -1}, {5.5, 0}, {5, 1}, {1, 1}};
    for (Point& p : petal) {
      p = {p.x * n * std::cos(angle) - p.y * std::sin(angle),
           p.x * n * std::sin(angle) + p.y * std::cos(angle)};
    }
    return petal;
  });
}

std::optional<std::size_t> unknown(std::size_t /*n*/) {
  return std::nullopt;
}
std::optional<std::size_t> one(std::size_t /*n*/) {
  return 1;
}
std::optional<std::size_t> all(std::size_t n) {
  return n;
}
std::optional<std::size_t> allButChain(std::size_t n) {
  return n / 2 + n / 20 + 1;
}
std::optional<std::size_t> thicketAndOne(std::size_t n) {
  return n / 20 * 2 + 1;
}
std::optional<std::size_t> allButBands(std::size_t n) {
  return n + 2 - (n - n / 10) / 3 * 2;
}

constexpr Family kFamilies[] = {{"town", town, unknown, 0.1, 0.3},
                                {"flood", flood, unknown, 0.1, 0.3},
                                {"chain", chain, one, 0.01, 1},
                                {"snowball", snowball, one, 0.01, 1},
                                {"slivers", slivers, all, 0.01, 1},
                                {"crossing", crossing, one, 0.01, 1},
                                {"canopy", canopy, allButChain, 0.01, 1},
                                {"harvest", harvest, thicketAndOne, 0.01, 1},
                                {"asterisk", asterisk, one, 0.01, 1},
                                {"bundles", bundles, all, 0.01, 1},
                                {"dust", dust, unknown, 0.01, 1e-95},
                                {"tightrope", tightrope, all, 0.01, 1},
                                {"rows", rows, all, 1, 3},
                                {"streets", streets, one, 1, 3},
                                {"trail", trail, all, 1, 3},
                                {"lakes", lakes, all, 1, 6},
                                {"bracket", bracket, allButBands, 1, 3},
                                {"reeds", reeds, all, 1, 3},
                                {"well", well, all, 1, 3},
                                {"stairs", stairs, all, 1, 3},
                                {"blinds", blinds, all, 1, 3},
                                {"ties", ties, all, 1, 1}};

constexpr Family kFamiliesToSimplify[] = {
    {"halo", halo, all, 1, 3}, {"discs", discs, all, 0.01, 1}, {"petals", petals, all, 1, 2}};

Point vary(Point p, std::string_view variant) {
  if (variant == "mirrored") return {-p.x, p.y};
  if (variant == "swapped") return {p.y, p.x};
  if (variant == "turned") return {p.y, -p.x};
  if (variant == "sheared") return {p.x + p.y / 2, p.y + (p.x + p.y / 2) / 4};
  return p;
}

}  // namespace

std::span<const Family> families() {
  return kFamilies;
}

const Family& familyNamed(std::string_view name) {
  for (const auto list : {families(), std::span<const Family>(kFamiliesToSimplify)}) {
    const auto found = std::ranges::find(list, name, &Family::name);
    if (found != list.end()) return *found;
  }
  throw std::invalid_argument("no family " + std::string(name));
}

Scene familyScene(std::string_view family, std::string_view variant, std::size_t shapes) {
  if (std::ranges::count(kVariants, variant) == 0) {
    throw std::invalid_argument("no variant " + std::string(variant));
  }
  Random random(shapes);
  Scene scene = familyNamed(family).make(shapes, random);
  random.shuffle(scene);
  for (Vertices& shape : scene) {
    for (Point& p : shape) p = vary(p, variant);
  }
  return scene;
}

}  // namespace convex_cover::testing
