#include <convex_cover/measures.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/arc.h"
#include "geometry/wkb_reader.h"
#include "geometry/wkb_writer.h"
#include "support/oracle.h"
#include "support/random_scenes.h"

namespace convex_cover::testing {
namespace {

using Cause = BadGeometry::Cause;

template <class... Values>
std::string bytesOf(std::uint32_t type, Values... values) {
  std::string bytes;
  wkb::append(bytes, wkb::kNativeOrder, type, values...);
  return bytes;
}

Scene partsOf(const std::string& bytes) {
  const std::vector<unsigned char> exact(bytes.begin(), bytes.end());
  Parts parts;
  readWkb(exact, parts);
  Scene scene;
  for (const Part& part : parts.list) scene.push_back(copyOf(parts.verticesOf(part)));
  return scene;
}

std::optional<Cause> refusal(const std::string& bytes) {
  try {
    partsOf(bytes);
    return std::nullopt;
  } catch (const BadGeometry& error) {
    return error.cause;
  }
}

TEST(Wkb, DropsZAndMInEveryDialect) {
  for (const std::string& point :
       {bytesOf(1001, 1.0, 2.0, 9.0), bytesOf(2001, 1.0, 2.0, 9.0),
        bytesOf(3001, 1.0, 2.0, 9.0, 9.0), bytesOf(0x80000001, 1.0, 2.0, 1.0 * NAN),
        bytesOf(0xE0000001, 4326U, 1.0, 2.0, 9.0, 9.0)}) {
    EXPECT_EQ(partsOf(bytesOf(wkb::kMultiPoint, 2U).append(point).append(point)),
              (Scene{{{1, 2}}, {{1, 2}}}));
  }
}

TEST(Wkb, ReadsBigEndian) {
  const std::string bytes("\0\0\0\0\x01\x3F\xF0\0\0\0\0\0\0\x40\0\0\0\0\0\0\0", 21);
  EXPECT_EQ(partsOf(bytes), (Scene{{{1, 2}}}));
}

TEST(Wkb, ReadsWhatTheWriterWritesAndRefusesEveryPrefix) {
  std::string bytes = bytesOf(wkb::kCollection, 3U);
  for (const Vertices& convex : Scene{{{1, 2}}, {{0, 0}, {1, 1}}, {{0, 0}, {1, 0}, {0, 1}}}) {
    wkb::appendConvex(bytes, convex);
  }
  EXPECT_EQ(partsOf(bytes), (Scene{{{1, 2}}, {{0, 0}, {1, 1}}, {{0, 0}, {1, 0}, {0, 1}, {0, 0}}}));
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_EQ(refusal(bytes.substr(0, size)), Cause::kMalformed);
  }
}

TEST(Wkb, RefusesAHugeCountBeforeAllocating) {
  EXPECT_EQ(refusal(bytesOf(wkb::kLineString, UINT32_MAX, Point{})), Cause::kMalformed);
  EXPECT_EQ(refusal(bytesOf(99, 0U)), Cause::kMalformed);
}

TEST(Wkb, OnlyAnAllNanPointIsEmpty) {
  EXPECT_EQ(partsOf(bytesOf(wkb::kPoint, Point{NAN, NAN})), Scene());
  EXPECT_EQ(refusal(bytesOf(wkb::kPoint, Point{NAN, 1})), Cause::kNotFinite);
  EXPECT_EQ(refusal(bytesOf(wkb::kLineString, 2U, Point{}, Point{NAN, NAN})), Cause::kNotFinite);
  EXPECT_EQ(refusal(bytesOf(wkb::kCircularString, 3U, Point{}, Point{HUGE_VAL, 1}, Point{2, 0})),
            Cause::kNotFinite);
}

TEST(Wkb, NamesANurbsCurveWhereverItIs) {
  for (const std::string& holder :
       {std::string(), bytesOf(wkb::kMultiCurve, 1U), bytesOf(wkb::kCompoundCurve, 1U),
        bytesOf(wkb::kCurvePolygon, 1U)}) {
    for (const std::uint32_t type : {21, 1021, 2021, 3021}) {
      EXPECT_EQ(refusal(holder + bytesOf(type, 2U, 0U, 0U)), Cause::kNurbs);
    }
  }
}

TEST(Wkb, LimitsNesting) {
  std::string bytes = bytesOf(wkb::kPoint, Point{1, 2});
  for (int depth = 0; depth < kMaxNesting; ++depth) bytes.insert(0, bytesOf(wkb::kCollection, 1U));
  EXPECT_EQ(partsOf(bytes), (Scene{{{1, 2}}}));
  EXPECT_EQ(refusal(bytesOf(wkb::kCollection, 1U) + bytes), Cause::kTooDeep);
}

Vertices arcHull(Point start, Point middle, Point end) {
  Vertices points{start, end};
  appendArcCover(start, middle, end, points);
  return oracle::hull(points);
}

/// The centre and radius are those of the true circle through the rounded points.
void expectHoldsArc(Point start, Point middle, Point end) {
  using Real = long double;
  const Real bx = Real{middle.x} - start.x, by = Real{middle.y} - start.y;
  const Real cx = Real{end.x} - start.x, cy = Real{end.y} - start.y;
  const Real twice = 2 * (bx * cy - by * cx);
  const Real ox = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / twice;
  const Real oy = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / twice;
  const Real radius = std::hypot(ox, oy);
  const Real first = std::atan2(-oy, -ox);
  const Real turn = std::copysign(2 * std::numbers::pi_v<Real>, twice);
  const Real sweep = std::fmod(std::atan2(cy - oy, cx - ox) - first + 2 * turn, turn);

  const Vertices hull = arcHull(start, middle, end);
  for (int i = 1; i < 128; ++i) {
    const Real x = ox + radius * std::cos(first + sweep * i / 128);
    const Real y = oy + radius * std::sin(first + sweep * i / 128);
    for (std::size_t j = 0; j < hull.size(); ++j) {
      const Point a = hull[j];
      const Point b = hull[(j + 1) % hull.size()];
      ASSERT_GE((Real{b.x} - a.x) * (y - (Real{a.y} - start.y)),
                (Real{b.y} - a.y) * (x - (Real{a.x} - start.x)));
    }
  }
  EXPECT_LT(area(hull), 1.01 * radius * radius * (std::abs(sweep) - std::sin(std::abs(sweep))) / 2);
}

TEST(Arc, HoldsTheTrueArcWithUnderOnePercentToSpare) {
  expectHoldsArc({0, 0}, {0.5, 0.1}, {1, 0});
  expectHoldsArc({5, 0}, {0, 5}, {-5, 0});
  Random random(testSeed());
  for (int trial = 0; trial < 300; ++trial) {
    const double first = random.real(0, 7);
    const double sweep = random.real(0.05, 6.2) * (trial % 2 == 0 ? 1 : -1);
    const double shift = trial % 3 == 0 ? 4843000 : 0;
    const auto at = [&](double share) {
      return Point{shift + 30 * std::cos(first + share * sweep),
                   shift + 30 * std::sin(first + share * sweep)};
    };
    expectHoldsArc(at(0), at(random.real(0.1, 0.9)), at(1));
  }
}

TEST(Arc, NeedsNoMoreRangeThanADoubleHas) {
  const Vertices ordinary = arcHull({5, 1}, {1, 5}, {-3, 2});
  for (const int exponent : {-900, 900}) {
    const auto scaled = [&](Point p) {
      return Point{std::ldexp(p.x, exponent), std::ldexp(p.y, exponent)};
    };
    Vertices expected;
    for (const Point corner : ordinary) expected.push_back(scaled(corner));
    EXPECT_EQ(arcHull(scaled({5, 1}), scaled({1, 5}), scaled({-3, 2})), expected);
  }
}

TEST(Arc, EqualEndsMakeAWholeCircle) {
  const Vertices hull = arcHull({0, 0}, {4, 0}, {0, 0});
  for (std::size_t i = 0; i < hull.size(); ++i) {
    EXPECT_GE(oracle::compareLineDistance({2, 0}, hull[i], hull[(i + 1) % hull.size()], 2), 0);
  }
  EXPECT_TRUE(oracle::contains(hull, {2, 0}));
  EXPECT_LT(area(hull), 1.01 * 4 * std::numbers::pi);
}

TEST(Arc, ThreePointsInALineAreStraight) {
  EXPECT_EQ(arcHull({0, 0}, {1, 1}, {3, 3}), (Vertices{{0, 0}, {3, 3}}));
  EXPECT_EQ(arcHull({1, 1}, {1, 1}, {1, 1}), (Vertices{{1, 1}}));
}

}  // namespace
}  // namespace convex_cover::testing
