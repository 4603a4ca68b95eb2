#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstdint>

namespace convex_cover::detail {

/// An integer times a power of two: sums and products of doubles with no rounding and no overflow.
class Dyadic {
 public:
  explicit Dyadic(double value) {
    constexpr int kBits = 53;
    mantissa_ = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent_), kBits));
    exponent_ -= kBits;
  }

  int sign() const { return mantissa_.sign(); }

  friend Dyadic operator+(Dyadic a, Dyadic b) {
    if (a.sign() == 0) return b;
    if (b.sign() == 0) return a;
    if (a.exponent_ < b.exponent_) std::swap(a, b);
    a.mantissa_ <<= a.exponent_ - b.exponent_;
    b.mantissa_ += a.mantissa_;
    return b;
  }

  friend Dyadic operator-(Dyadic a, Dyadic b) {
    b.mantissa_.backend().negate();
    return std::move(a) + std::move(b);
  }

  friend Dyadic operator*(Dyadic a, const Dyadic& b) {
    a.mantissa_ *= b.mantissa_;
    a.exponent_ += b.exponent_;
    return a;
  }

 private:
  boost::multiprecision::cpp_int mantissa_;
  int exponent_ = 0;
};

}  // namespace convex_cover::detail
