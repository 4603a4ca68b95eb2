#include "support/families.h"

#include <algorithm>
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

constexpr Family kFamilies[] = {
    {"town", town, unknown},         {"flood", flood, unknown},
    {"chain", chain, one},           {"snowball", snowball, one},
    {"slivers", slivers, all},       {"crossing", crossing, one},
    {"canopy", canopy, allButChain}, {"harvest", harvest, thicketAndOne},
    {"asterisk", asterisk, one},     {"bundles", bundles, all},
    {"dust", dust, unknown},         {"tightrope", tightrope, all}};

Point vary(Point p, std::string_view variant) {
  if (variant == "mirrored") return {-p.x, p.y};
  if (variant == "swapped") return {p.y, p.x};
  if (variant == "sheared") return {p.x + p.y / 2, p.y + (p.x + p.y / 2) / 4};
  return p;
}

}  // namespace

std::span<const Family> families() {
  return kFamilies;
}

Scene familyScene(std::string_view family, std::string_view variant, std::size_t shapes) {
  const auto* found = std::ranges::find(kFamilies, family, &Family::name);
  if (found == std::end(kFamilies) || std::ranges::count(kVariants, variant) == 0) {
    throw std::invalid_argument("no family " + std::string(family) + " " + std::string(variant));
  }
  Random random(shapes);
  Scene scene = found->make(shapes, random);
  random.shuffle(scene);
  for (Vertices& shape : scene) {
    for (Point& p : shape) p = vary(p, variant);
  }
  return scene;
}

}  // namespace convex_cover::testing
