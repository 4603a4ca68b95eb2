#include "geometry/wkb_reader.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "geometry/arc.h"
#include "geometry/wkb_writer.h"

namespace convex_cover {
namespace {

using Cause = BadGeometry::Cause;

class Reader {
 public:
  Reader(std::span<const unsigned char> wkb, Parts& parts) : wkb_(wkb), parts_(parts) {}

  void readGeometry(int depth) {
    if (depth > kMaxNesting) throw BadGeometry(Cause::kTooDeep);
    Part part{parts_.vertices.size(), 0, at_, 0, 0, false};
    const wkb::Type type = readHeader();
    switch (type) {
      case wkb::kMultiPoint:
      case wkb::kMultiLineString:
      case wkb::kMultiPolygon:
      case wkb::kCollection:
      case wkb::kMultiCurve:
      case wkb::kMultiSurface:
      case wkb::kPolyhedralSurface:
      case wkb::kTin:
        for (auto count = read<std::uint32_t>(); count > 0; --count) readGeometry(depth + 1);
        return;
      case wkb::kPoint:
        if (const Point p = readPoint(); !std::isnan(p.x) || !std::isnan(p.y)) {
          parts_.vertices.push_back(p);
        }
        break;
      case wkb::kPolygon:
      case wkb::kTriangle:
      case wkb::kCurvePolygon:
        for (auto count = read<std::uint32_t>(); count > 0; --count, ++part.rings) {
          readCurve(type == wkb::kCurvePolygon ? readHeader() : wkb::kLineString, part);
        }
        break;
      default:
        readCurve(type, part);
    }
    part.endVertex = parts_.vertices.size();
    part.endByte = at_;
    requireFinite(part.firstVertex);
    if (part.endVertex > part.firstVertex) parts_.list.push_back(part);
  }

 private:
  template <class T>
  T read() {
    std::array<unsigned char, sizeof(T)> bytes;
    if (wkb_.size() - at_ < bytes.size()) throw BadGeometry(Cause::kMalformed);
    std::memcpy(bytes.data(), wkb_.data() + at_, bytes.size());
    at_ += bytes.size();
    if (swapsBytes_) std::ranges::reverse(bytes);
    return std::bit_cast<T>(bytes);
  }

  wkb::Type readHeader() {
    constexpr std::uint32_t kZFlag = 1U << 31;
    constexpr std::uint32_t kMFlag = 1U << 30;
    constexpr std::uint32_t kSridFlag = 1U << 29;
    const auto order = read<std::uint8_t>();
    swapsBytes_ = order != wkb::kNativeOrder;
    const auto word = read<std::uint32_t>();
    const std::uint32_t code = word & ~(kZFlag | kMFlag | kSridFlag);
    if (order > 1 || code >= 4000) throw BadGeometry(Cause::kMalformed);
    if (code % 1000 == wkb::kNurbsCurve) throw BadGeometry(Cause::kNurbs);
    if ((word & kSridFlag) != 0) read<std::uint32_t>();
    extraValues_ = std::popcount(code / 1000 | (word & kZFlag) >> 31 | (word & kMFlag) >> 29);
    return static_cast<wkb::Type>(code % 1000);
  }

  Point readPoint() {
    const Point p{read<double>(), read<double>()};
    for (int i = 0; i < extraValues_; ++i) read<double>();
    return p;
  }

  void readCurve(wkb::Type type, Part& part) {
    if (type != wkb::kCompoundCurve) return readSimpleCurve(type, part);
    for (auto count = read<std::uint32_t>(); count > 0; --count)
      readSimpleCurve(readHeader(), part);
  }

  void readSimpleCurve(wkb::Type type, Part& part) {
    std::vector<Point>& vertices = parts_.vertices;
    const std::size_t first = vertices.size();
    const std::size_t count = read<std::uint32_t>();
    if ((type != wkb::kLineString && type != wkb::kCircularString) ||
        count > (wkb_.size() - at_) / sizeof(Point)) {
      throw BadGeometry(Cause::kMalformed);
    }
    vertices.resize(first + count);
    if (count > 0 && extraValues_ == 0 && !swapsBytes_) {
      std::memcpy(&vertices[first], wkb_.data() + at_, count * sizeof(Point));
      at_ += count * sizeof(Point);
    } else {
      for (std::size_t i = first; i < first + count; ++i) vertices[i] = readPoint();
    }
    if (type == wkb::kLineString || count < 3) return;

    requireFinite(first);
    const std::vector<Point> controls(vertices.begin() + first, vertices.end());
    vertices.resize(first + 1);
    for (std::size_t i = 2; i < count; i += 2) {
      appendArcCover(controls[i - 2], controls[i - 1], controls[i], vertices);
      vertices.push_back(controls[i]);
    }
    if (count % 2 == 0) vertices.push_back(controls.back());
    part.hasArcs = true;
  }

  void requireFinite(std::size_t first) const {
    bool finite = true;
    for (const Point p : std::span(parts_.vertices).subspan(first)) {
      finite &= std::isfinite(p.x) && std::isfinite(p.y);
    }
    if (!finite) throw BadGeometry(Cause::kNotFinite);
  }

  std::span<const unsigned char> wkb_;
  Parts& parts_;
  std::size_t at_ = 0;
  bool swapsBytes_ = false;
  int extraValues_ = 0;
};

}  // namespace

void readWkb(std::span<const unsigned char> wkb, Parts& parts) {
  Reader(wkb, parts).readGeometry(0);
}

}  // namespace convex_cover
