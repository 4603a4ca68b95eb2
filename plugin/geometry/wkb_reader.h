#pragma once

#include <convex_cover/point.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace convex_cover {

inline constexpr int kMaxNesting = 100;

/// A point, a curve or a surface that is not empty.
struct Part {
  std::size_t firstVertex;
  std::size_t endVertex;
  std::size_t firstByte;  ///< Its own WKB, within the geometry's.
  std::size_t endByte;
  int rings;  ///< 0 for a point or a curve.
  bool hasArcs;
  std::size_t firstRing = 0;
};

/// Parts in x and y only. An arc appears as a line just outside it, whose hull holds it.
struct Parts {
  std::vector<Part> list;
  std::vector<Point> vertices;
  std::vector<std::uint32_t> ringEnds;  ///< Each counts from the first vertex of its part.
  std::vector<double> ringLevels;  ///< The Z of each ring: 0 if it has none, and NaN if it varies.

  /// Whether each arc also gives a thin polygon round it, after its own part. With those, a polygon
  /// holds its true area on whichever side of the arc that lies.
  bool withArcBands = false;

  std::span<const std::uint32_t> ringEndsOf(const Part& part) const {
    return std::span(ringEnds).subspan(part.firstRing, part.rings);
  }

  std::span<const Point> verticesOf(const Part& part) const {
    return std::span(vertices).subspan(part.firstVertex, part.endVertex - part.firstVertex);
  }

  void endRing(std::size_t firstVertexOfPart, double level) {
    ringEnds.push_back(vertices.size() - firstVertexOfPart);
    ringLevels.push_back(level);
  }

  void clear() {
    list.clear();
    vertices.clear();
    ringEnds.clear();
    ringLevels.clear();
  }
};

class BadGeometry : public std::runtime_error {
 public:
  enum class Cause { kMalformed, kNotFinite, kTooDeep, kNurbs };

  /// what() gives the words that follow "Feature N": the fault and its remedy.
  explicit BadGeometry(Cause why);
  Cause cause;
};

/// A view of a std::string or the like.
template <class Bytes>
std::span<const unsigned char> unsignedBytes(const Bytes& bytes) {
  return {reinterpret_cast<const unsigned char*>(bytes.data()),
          static_cast<std::size_t>(bytes.size())};
}

/// Appends the parts of a geometry in ISO, OGC or extended WKB, in either byte order. Throws
/// BadGeometry; `parts` may then hold some of them.
void readWkb(std::span<const unsigned char> wkb, Parts& parts);

/// Calls move() with the x and y of all the geometry's points, and stores what it leaves there.
/// The WKB is in this machine's byte order. Throws BadGeometry.
void movePoints(std::string& wkb, const std::function<void(std::span<Point>)>& move);

/// One collection of the parts, in x and y.
std::string wkbOfParts(const Parts& parts);

}  // namespace convex_cover
