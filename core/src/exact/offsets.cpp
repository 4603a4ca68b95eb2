#include "exact/offsets.h"

#include <utility>

#include "exact/polynomial_sign.h"

namespace convex_cover::detail {
namespace {

/// The sign of term + distance × (to - from) / |ab|, given the sign of the term.
template <class Term>
int signWithNormal(Term term, int termSign, double distance, double from, double to, Point a,
                   Point b) {
  const int normalSign = compare(to, from);
  if (termSign * normalSign >= 0) return compare(termSign + normalSign, 0);
  return termSign * signOf([&]<class N>() {
           const N value = term.template operator()<N>();
           const N shift = N(distance) * (N(to) - N(from));
           return value * value * squaredDistance<N>(a, b) - shift * shift;
         });
}

}  // namespace

int compareToSum(double a, double b, double c) {
  const double sum = b + c;
  if (a != sum) return compare(a, sum);
  // With the larger term first, neither difference rounds or overflows.
  if (std::abs(b) < std::abs(c)) std::swap(b, c);
  return compare(sum - b, c);
}

int unfiltered::orientStretched(Point a, Point b, double stretch, Point p) {
  if (p.y == a.y) return detail::orient(a, b, p);
  return signOf(
      [&]<class N>() { return crossValue<N>(a, b, a, p) + N(stretch) * (N(p.y) - N(a.y)); });
}

bool unfiltered::isPastOffset(Point a, Point b, int side, double distance, Point p) {
  if (a.y == b.y) {
    const double outwards = side * compare(b.x, a.x);
    return compareToSum(outwards * p.y, outwards * a.y, distance) > 0;
  }
  if (a.x == b.x) {
    const double outwards = side * compare(a.y, b.y);
    return compareToSum(outwards * p.x, outwards * a.x, distance) > 0;
  }
  return signOf([&]<class N>() {
           const N height = crossValue<N>(a, b, a, p);
           return height * height - N(distance) * N(distance) * squaredDistance<N>(a, b);
         }) > 0;
}

int unfiltered::compareToOffset(Point p, Point end, Point a, Point b, int side, double distance) {
  if (side < 0) std::swap(a, b);
  const auto along = [&](double of, double base, double from, double to) {
    return signWithNormal([&]<class N>() { return N(of) - N(base); }, compare(of, base), distance,
                          from, to, a, b);
  };
  const int byX = along(p.x, end.x, a.y, b.y);
  return byX != 0 ? byX : along(p.y, end.y, b.x, a.x);
}

int unfiltered::compareOffsetColumn(double x, Point a, Point b, int side, double gap, double column,
                                    int way) {
  if (side < 0) std::swap(a, b);
  if (x == column) return a.x == b.x && compare(a.y, b.y) == way ? 0 : -way;
  const auto term = [&]<class N>() { return N(2) * (N(x) - N(column)) - N(way * gap); };
  return signWithNormal(term, signOf(term), gap, b.y, a.y, a, b);
}

}  // namespace convex_cover::detail
