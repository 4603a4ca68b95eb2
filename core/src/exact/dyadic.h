#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

// GCC 12 takes the unused half of a small integer's storage for a read of nothing.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <boost/multiprecision/cpp_int.hpp>
#pragma GCC diagnostic pop
#else
#include <boost/multiprecision/cpp_int.hpp>
#endif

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

  /// a / b, to within a few units in the last place. Needs b other than zero.
  friend double roughQuotient(Dyadic a, Dyadic b) {
    const double ratio = a.keepLeadingBits() / b.keepLeadingBits();
    return std::ldexp(ratio, a.exponent_ - b.exponent_);
  }

 private:
  /// Drops the bits that a double would not hold, and returns the mantissa.
  double keepLeadingBits() {
    constexpr int kKept = 62;
    const int signBefore = sign();
    if (signBefore == 0) return 0;
    if (signBefore < 0) mantissa_.backend().negate();
    const int excess = std::max(0, static_cast<int>(msb(mantissa_)) - kKept);
    mantissa_ >>= excess;
    exponent_ += excess;
    return signBefore * static_cast<double>(mantissa_.convert_to<std::int64_t>());
  }

  boost::multiprecision::cpp_int mantissa_;
  int exponent_ = 0;
};

}  // namespace convex_cover::detail
