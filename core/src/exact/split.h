#pragma once

#include <cmath>

namespace convex_cover::detail {

/// A rounded result and what the rounding lost.
struct Split {
  double high;
  double low;
};

/// Exact unless the sum overflows.
inline Split exactSum(double a, double b) {
  const double sum = a + b;
  const double bPart = sum - a;
  return {sum, (a - (sum - bPart)) + (b - bPart)};
}

/// Exact if every bit of the product, and of each factor times 2^27, fits a normal double.
inline Split exactProduct(double a, double b) {
  const auto halves = [](double value) {
    const double scaled = (0x1p27 + 1) * value;
    const double high = scaled - (scaled - value);
    return Split{high, value - high};
  };
  const double product = a * b;
  const Split p = halves(a);
  const Split q = halves(b);
  return {product, p.low * q.low - (product - p.high * q.high - p.low * q.high - p.high * q.low)};
}

}  // namespace convex_cover::detail
