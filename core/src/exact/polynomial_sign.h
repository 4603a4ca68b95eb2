#pragma once

#include <cfloat>
#include <cmath>

#include "exact/wide.h"
#include "support/steps.h"

// What the predicates of higher degree are built from.
namespace convex_cover::detail {

inline int compare(double a, double b) {
  return static_cast<int>(a > b) - static_cast<int>(a < b);
}

/// A double with a bound on its distance from the true value.
struct Estimate {
  explicit Estimate(double exact, double bound = 0) : value(exact), error(bound) {}

  static Estimate rounded(double value, double error) {
    return Estimate(value, error + 0x1p-52 * std::abs(value));
  }

  friend Estimate operator+(Estimate a, Estimate b) {
    return rounded(a.value + b.value, a.error + b.error);
  }
  friend Estimate operator-(Estimate a, Estimate b) {
    return rounded(a.value - b.value, a.error + b.error);
  }
  friend Estimate operator*(Estimate a, Estimate b) {
    return rounded(a.value * b.value, std::abs(a.value) * b.error + std::abs(b.value) * a.error +
                                          a.error * b.error + DBL_MIN);
  }

  double value;
  double error;
};

/// The sign of a polynomial, given as a function of the number type to evaluate it in.
template <class Polynomial>
int signOf(Polynomial polynomial) {
  countSteps();
  const Estimate estimate = polynomial.template operator()<Estimate>();
  // Doubling the bound covers the rounding of the bound itself.
  if (std::abs(estimate.value) > 2 * estimate.error) return compare(estimate.value, 0);
  return polynomial.template operator()<Dyadic>().sign();
}

template <class N>
N squaredDistance(Point a, Point b) {
  const N dx = N(b.x) - N(a.x);
  const N dy = N(b.y) - N(a.y);
  return dx * dx + dy * dy;
}

}  // namespace convex_cover::detail
