#include "exact/predicates.h"

#include <array>
#include <initializer_list>

#include "exact/offsets.h"
#include "exact/polynomial_sign.h"

namespace convex_cover::detail {
namespace {

/// An exact sum of up to 16 doubles, kept as parts that do not overlap, smallest first.
class Expansion {
 public:
  void addProduct(Split a, Split b) {
    for (const double p : {a.high, a.low}) {
      for (const double q : {b.high, b.low}) {
        if (p == 0 || q == 0) continue;
        const Split product = exactProduct(p, q);
        add(product.low);
        add(product.high);
      }
    }
  }

  int sign() const { return size_ == 0 ? 0 : compare(parts_[size_ - 1], 0); }

 private:
  void add(double term) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const Split sum = exactSum(term, parts_[i]);
      if (sum.low != 0) parts_[kept++] = sum.low;
      term = sum.high;
    }
    if (term != 0) parts_[kept++] = term;
    size_ = kept;
  }

  std::array<double, 16> parts_;
  std::size_t size_ = 0;
};

/// Whether every bit of a product of two differences of such values fits a normal double.
bool isModerate(double value) {
  const double size = std::abs(value);
  return size < 0x1p400 && (size > 0x1p-400 || size == 0);
}

}  // namespace

int exactCross(Point a, Point b, Point c, Point d) {
  const int leftSign = compare(b.x, a.x) * compare(d.y, c.y);
  const int rightSign = compare(b.y, a.y) * compare(d.x, c.x);
  if (leftSign != rightSign || leftSign == 0) return compare(leftSign, rightSign);
  if (a == c && b == d) return 0;

  for (const Point p : {a, b, c, d}) {
    if (!isModerate(p.x) || !isModerate(p.y)) return crossValue<Dyadic>(a, b, c, d).sign();
  }
  const std::array left{exactSum(b.x, -a.x), exactSum(d.y, -c.y)};
  const std::array right{exactSum(b.y, -a.y), exactSum(d.x, -c.x)};
  const Split l = exactProduct(left[0].high, left[1].high);
  const Split r = exactProduct(right[0].high, right[1].high);
  if (left[0].low == 0 && left[1].low == 0 && right[0].low == 0 && right[1].low == 0) {
    return l.high != r.high ? compare(l.high, r.high) : compare(l.low, r.low);
  }
  // The terms of first order. With u = 2^-53 they err by under 20u² times the size, and the bound
  // is 64u². The leading difference is exact unless it outweighs all the rest.
  const auto rest = [](const std::array<Split, 2>& factors, double low) {
    return low + (factors[0].high * factors[1].low + factors[0].low * factors[1].high);
  };
  const double refined = (l.high - r.high) + (rest(left, l.low) - rest(right, r.low));
  if (std::abs(refined) > 0x1p-100 * (std::abs(l.high) + std::abs(r.high))) {
    return compare(refined, 0);
  }
  Expansion determinant;
  determinant.addProduct(left[0], left[1]);
  determinant.addProduct({-right[0].high, -right[0].low}, right[1]);
  return determinant.sign();
}

int compareHeights(Point a, Point b, Point c, Point d, Point column) {
  // A line passes cross / run above the column's point, and the shear makes the run dx + ε dy.
  const auto weighted = [&](Point from, Point to, double run) {
    const double l = (to.x - from.x) * (column.y - from.y);
    const double r = (to.y - from.y) * (column.x - from.x);
    return Estimate((l - r) * run, crossErrorBound(l, r) * run);
  };
  // A quick filter first. Twice the bound covers the three further roundings of each product.
  const Estimate first = weighted(c, d, b.x - a.x);
  const Estimate second = weighted(a, b, d.x - c.x);
  if (std::abs(first.value - second.value) > 2 * (first.error + second.error) + DBL_MIN &&
      std::isfinite(first.value - second.value)) {
    countSteps();
    return compare(first.value, second.value);
  }
  const auto term = [&](double Point::*axis) {
    return signOf([&]<class N>() {
      return crossValue<N>(c, d, c, column) * (N(b.*axis) - N(a.*axis)) -
             crossValue<N>(a, b, a, column) * (N(d.*axis) - N(c.*axis));
    });
  };
  const int leading = term(&Point::x);
  return leading != 0 ? leading : term(&Point::y);
}

bool isWithin(Point p, Point a, Point b, double distance) {
  const auto isNear = [&](Point end) {
    return signOf([&]<class N>() {
             return squaredDistance<N>(p, end) - N(distance) * N(distance);
           }) <= 0;
  };
  if (dot(a, b, a, p) <= 0) return isNear(a);
  if (dot(a, b, b, p) >= 0) return isNear(b);
  const int side = orient(a, b, p);
  return side == 0 || !isPastOffset(a, b, side, distance, p);
}

bool isNearer(Point p, Point a, Point b, double distance) {
  const bool isBefore = dot(a, b, a, p) <= 0;
  const bool isBeside = !isBefore && dot(a, b, b, p) < 0;
  return signOf([&]<class N>() {
           const N limit = N(distance) * N(distance);
           if (!isBeside) return N(squaredDistance<N>(p, isBefore ? a : b) - limit);
           const N across = crossValue<N>(a, b, a, p);
           return N(across * across - limit * squaredDistance<N>(a, b));
         }) < 0;
}

}  // namespace convex_cover::detail
