#pragma once

#include <convex_cover/point.h>

#include <algorithm>
#include <span>

#include "exact/dyadic.h"
#include "exact/split.h"

// Arithmetic for results that are rounded at the end: measures and new points.
namespace convex_cover::detail {

/// A sum of two doubles: about 104 bits, but no more range than one.
class DoubleDouble {
 public:
  explicit DoubleDouble(double value) : parts_{value, 0} {}

  int sign() const { return static_cast<int>(parts_.high > 0) - static_cast<int>(parts_.high < 0); }

  friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
    const Split sum = exactSum(a.parts_.high, b.parts_.high);
    return {sum.high, sum.low + (a.parts_.low + b.parts_.low)};
  }
  friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) {
    b.parts_ = {-b.parts_.high, -b.parts_.low};
    return a + b;
  }
  friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const Split product = exactProduct(a.parts_.high, b.parts_.high);
    return {product.high,
            product.low + (a.parts_.high * b.parts_.low + a.parts_.low * b.parts_.high)};
  }

  /// a / b, to within a few units in the last place.
  friend double roughQuotient(DoubleDouble a, DoubleDouble b) {
    return a.parts_.high / b.parts_.high;
  }

 private:
  DoubleDouble(double high, double low) : parts_(exactSum(high, low)) {}

  Split parts_;
};

/// a / b as a double, all but correctly rounded. Needs b other than zero.
template <class Number>
double quotient(const Number& a, const Number& b) {
  const double rough = roughQuotient(a, b);
  return std::isfinite(rough) ? rough + roughQuotient(a - b * Number(rough), b) : rough;
}

/// Calls compute<Number>() with a type in which products of three differences of the points'
/// coordinates neither overflow nor underflow.
template <class Compute>
auto withWideNumbers(std::span<const Point> points, Compute compute) {
  const auto fits = [](double value) {
    const double size = std::abs(value);
    return size < 0x1p240 && (size > 0x1p-240 || size == 0);
  };
  return std::ranges::all_of(points, [&](Point p) { return fits(p.x) && fits(p.y); })
             ? compute.template operator()<DoubleDouble>()
             : compute.template operator()<Dyadic>();
}

/// (b - a) × (d - c).
template <class Number>
Number crossValue(Point a, Point b, Point c, Point d) {
  return (Number(b.x) - Number(a.x)) * (Number(d.y) - Number(c.y)) -
         (Number(b.y) - Number(a.y)) * (Number(d.x) - Number(c.x));
}

/// (b - a) · (d - c).
template <class Number>
Number dotValue(Point a, Point b, Point c, Point d) {
  return crossValue<Number>(a, b, {-c.y, c.x}, {-d.y, d.x});
}

}  // namespace convex_cover::detail
