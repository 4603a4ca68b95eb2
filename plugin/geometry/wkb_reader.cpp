#include "geometry/wkb_reader.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>

#include "geometry/arc.h"
#include "geometry/geometry_type.h"

namespace convex_cover {
namespace {

using Cause = BadGeometry::Cause;

class Reader {
 public:
  /// `offsets`, if given, receives where each point's x is stored.
  Reader(std::span<const unsigned char> wkb, Parts& parts, std::vector<std::size_t>* offsets)
      : wkb_(wkb), parts_(parts), offsets_(offsets) {}

  void readGeometry(int depth) {
    if (depth > kMaxNesting) throw BadGeometry(Cause::kTooDeep);
    Part part{parts_.vertices.size(), 0, at_, 0, 0, false, parts_.ringEnds.size()};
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
          level_.reset();
          readCurve(type == wkb::kCurvePolygon ? readHeader() : wkb::kLineString, part);
          parts_.endRing(part.firstVertex, level_.value_or(0));
        }
        break;
      default:
        readCurve(type, part);
    }
    part.endVertex = parts_.vertices.size();
    part.endByte = at_;
    requireFinite(part.firstVertex);
    if (part.endVertex > part.firstVertex) parts_.list.push_back(part);
    for (const std::vector<Point>& band : bands_) addBand(band, part);
    bands_.clear();
  }

 private:
  void addBand(std::span<const Point> ring, const Part& curved) {
    if (ring.empty()) return;
    const std::size_t first = parts_.vertices.size();
    parts_.list.push_back({first, first + ring.size(), curved.firstByte, curved.endByte, 1, true,
                           parts_.ringEnds.size()});
    parts_.vertices.insert(parts_.vertices.end(), ring.begin(), ring.end());
    parts_.endRing(first, 0);
    requireFinite(first);
  }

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
    hasZ_ = code / 1000 % 2 != 0 || (word & kZFlag) != 0;
    return static_cast<wkb::Type>(code % 1000);
  }

  Point readPoint() {
    const Point p{read<double>(), read<double>()};
    if (offsets_ != nullptr && !std::isnan(p.x)) offsets_->push_back(at_ - sizeof p);
    for (int i = 0; i < extraValues_; ++i) {
      const auto z = read<double>();
      if (i == 0 && hasZ_) level_ = level_.value_or(z) == z ? z : NAN;
    }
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
    if (count > 0 && extraValues_ == 0 && !swapsBytes_ && offsets_ == nullptr) {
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
      if (parts_.withArcBands)
        bands_.push_back(arcBand(controls[i - 2], controls[i - 1], controls[i]));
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
  std::vector<std::size_t>* offsets_;
  std::vector<std::vector<Point>> bands_;  ///< Of the part that is being read.
  std::size_t at_ = 0;
  bool swapsBytes_ = false;
  int extraValues_ = 0;
  bool hasZ_ = false;
  std::optional<double> level_;  ///< Of the ring that is being read.
};

std::string describe(Cause cause) {
  switch (cause) {
    case Cause::kNotFinite:
      return "has a coordinate that is not finite. Fix or delete the feature.";
    case Cause::kTooDeep:
      return "nests collections more than " + std::to_string(kMaxNesting) +
             " deep. Flatten it with Multipart to singleparts.";
    case Cause::kNurbs:
      return "has a NURBS curve, which is not supported. Turn it into lines with Segmentize by "
             "maximum distance.";
    default:
      return "has a geometry that cannot be read. Fix or delete the feature.";
  }
}

}  // namespace

BadGeometry::BadGeometry(Cause why) : std::runtime_error(describe(why)), cause(why) {}

void readWkb(std::span<const unsigned char> wkb, Parts& parts) {
  Reader(wkb, parts, nullptr).readGeometry(0);
}

void movePoints(std::string& wkb, const std::function<void(std::span<Point>)>& move) {
  Parts parts;
  std::vector<std::size_t> offsets;
  Reader(unsignedBytes(wkb), parts, &offsets).readGeometry(0);
  std::vector<Point> points(offsets.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::memcpy(&points[i], &wkb[offsets[i]], sizeof(Point));
  }
  move(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::memcpy(&wkb[offsets[i]], &points[i], sizeof(Point));
  }
}

std::string wkbOfParts(const Parts& parts) {
  std::string members;
  std::uint32_t collection = 0;
  for (const Part& part : parts.list) {
    const std::span<const Point> vertices = parts.verticesOf(part);
    const wkb::Type type = part.rings > 0        ? wkb::kPolygon
                           : vertices.size() > 1 ? wkb::kLineString
                                                 : wkb::kPoint;
    collection =
        collection == 0 || collection == multiType(type) ? multiType(type) : wkb::kCollection;
    wkb::append(members, wkb::kNativeOrder, type);
    std::uint32_t at = 0;
    const auto appendUpTo = [&](std::uint32_t end) {
      if (type != wkb::kPoint) wkb::append(members, end - at);
      for (; at < end; ++at) wkb::append(members, vertices[at]);
    };
    part.rings > 0 ? wkb::append(members, part.rings) : appendUpTo(vertices.size());
    std::ranges::for_each(parts.ringEndsOf(part), appendUpTo);
  }
  std::string header;
  wkb::append(header, wkb::kNativeOrder, collection, static_cast<std::uint32_t>(parts.list.size()));
  return parts.list.empty() ? "" : header + members;
}

}  // namespace convex_cover
