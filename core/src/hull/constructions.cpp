#include "hull/constructions.h"

#include "exact/wide.h"

namespace convex_cover::detail {
namespace {

/// The point that lies part / whole of the way from a to b, or the nearer end. Needs whole >= 0.
template <class Number>
Point along(Point a, Point b, const Number& part, const Number& whole) {
  if (part.sign() <= 0) return a;
  const Number rest = whole - part;
  if (rest.sign() <= 0) return b;
  const auto between = [&](double from, double to) {
    return std::clamp(quotient(Number(from) * rest + Number(to) * part, whole), std::min(from, to),
                      std::max(from, to));
  };
  return {between(a.x, b.x), between(a.y, b.y)};
}

}  // namespace

Point crossingPoint(Point a, Point b, Point c, Point d) {
  const int sideOfA = orient(c, d, a);
  if (sideOfA == 0) return a;
  if (orient(c, d, b) == 0) return b;
  if (sideOfA < 0) std::swap(c, d);
  return withWideNumbers(std::array{a, b, c, d}, [&]<class Number>() {
    return along(a, b, crossValue<Number>(c, d, c, a), crossValue<Number>(c, d, b, a));
  });
}

Point nearestPoint(Point p, Point a, Point b) {
  if (a == b) return a;
  return withWideNumbers(std::array{p, a, b}, [&]<class Number>() {
    return along(a, b, dotValue<Number>(a, b, a, p), dotValue<Number>(a, b, a, b));
  });
}

}  // namespace convex_cover::detail
