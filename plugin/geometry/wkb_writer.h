#pragma once

#include <convex_cover/point.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>

namespace convex_cover::wkb {

enum Type : std::uint32_t {
  kPoint = 1,
  kLineString = 2,
  kPolygon = 3,
  kMultiPoint = 4,
  kMultiLineString = 5,
  kMultiPolygon = 6,
  kCollection = 7,
  kCircularString = 8,
  kCompoundCurve = 9,
  kCurvePolygon = 10,
  kMultiCurve = 11,
  kMultiSurface = 12,
  kPolyhedralSurface = 15,
  kTin = 16,
  kTriangle = 17,
  kNurbsCurve = 21  ///< From QGIS 4 on.
};

inline constexpr std::uint8_t kNativeOrder = std::endian::native == std::endian::little ? 1 : 0;

template <class... Values>
void append(std::string& bytes, Values... values) {
  std::array<char, (sizeof values + ...)> packed;
  char* at = packed.data();
  ((std::memcpy(at, &values, sizeof values), at += sizeof values), ...);
  bytes.append(packed.data(), packed.size());
}

/// Appends a point, a segment or a polygon, by the number of corners.
inline void appendConvex(std::string& bytes, std::span<const Point> corners) {
  const std::uint32_t count = corners.size();
  if (count == 1) return append(bytes, kNativeOrder, kPoint, corners[0]);
  if (count == 2) return append(bytes, kNativeOrder, kLineString, count, corners[0], corners[1]);
  append(bytes, kNativeOrder, kPolygon, std::uint32_t{1}, count + 1);
  bytes.append(reinterpret_cast<const char*>(corners.data()), corners.size_bytes());
  append(bytes, corners[0]);
}

}  // namespace convex_cover::wkb
