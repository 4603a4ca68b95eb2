#pragma once

#include <convex_cover/point.h>

#include <cstddef>
#include <span>
#include <stdexcept>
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
};

/// Parts in x and y only. An arc appears as points whose hull holds it.
struct Parts {
  std::vector<Part> list;
  std::vector<Point> vertices;

  std::span<const Point> verticesOf(const Part& part) const {
    return std::span(vertices).subspan(part.firstVertex, part.endVertex - part.firstVertex);
  }

  void clear() {
    list.clear();
    vertices.clear();
  }
};

class BadGeometry : public std::runtime_error {
 public:
  enum class Cause { kMalformed, kNotFinite, kTooDeep, kNurbs };

  explicit BadGeometry(Cause why) : std::runtime_error("bad geometry"), cause(why) {}
  Cause cause;
};

/// A view of a std::string or a QByteArray.
template <class Bytes>
std::span<const unsigned char> unsignedBytes(const Bytes& bytes) {
  return {reinterpret_cast<const unsigned char*>(bytes.data()),
          static_cast<std::size_t>(bytes.size())};
}

/// Appends the parts of a geometry in ISO, OGC or extended WKB, in either byte order. Throws
/// BadGeometry; `parts` may then hold some of them.
void readWkb(std::span<const unsigned char> wkb, Parts& parts);

}  // namespace convex_cover
