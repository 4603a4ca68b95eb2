#pragma once

#include "exact/offsets.h"
#include "hull/outline.h"

namespace convex_cover::detail {

/// What lies on the inner side of one part of a chain, in its columns, once the hull has grown by
/// the gap. An edge moves outwards by the gap. A corner, given as an edge with equal ends, becomes
/// the level diameter of its disc.
class Shadow {
 public:
  Shadow(const Edge& edge, double gap) : edge_(edge), gap_(gap), isCorner_(edge.from == edge.to) {}

  const Edge& edge() const { return edge_; }

  bool startsAfter(Point p) const {
    return isCorner_ ? compareToSum(p.x, edge_.from.x, -gap_) < 0 : compareTo(p, edge_.from) < 0;
  }
  bool endsBefore(Point p) const {
    return isCorner_ ? compareToSum(p.x, edge_.to.x, gap_) > 0 : compareTo(p, edge_.to) > 0;
  }

  /// For a point in its columns.
  bool holds(Point p) const {
    return isCorner_ ? !dipsTo(p, edge_.from)
                     : !isPastOffset(edge_.from, edge_.to, edge_.side, gap_, p);
  }

  /// Whether `to` lies further inwards than `from`.
  bool isDeeper(Point from, Point to) const {
    return isCorner_ ? dipsTo(from, to) : edge_.side * cross(edge_.from, edge_.to, from, to) < 0;
  }

 private:
  bool dipsTo(Point from, Point to) const {
    return edge_.side == kUpper ? to.y < from.y : to.y > from.y;
  }

  int compareTo(Point p, Point end) const {
    return compareToOffset(p, end, edge_.from, edge_.to, edge_.side, gap_);
  }

  Edge edge_;
  double gap_;
  bool isCorner_;
};

/// Whether p lies in the shadow of the edge, or else the corner, whose columns it is in. O(log n).
template <class Chain>
bool isInShadow(const Outline<Chain>& hull, Side side, double gap, Point p) {
  Point corner = hull.least;
  for (Chain chain = hull.chain(side); !chain.exhausted();) {
    const Shadow edge({chain.from(), chain.to(), side}, gap);
    if (edge.startsAfter(p)) {
      chain.goLeft();
    } else if (edge.endsBefore(p)) {
      corner = chain.to();
      chain.goRight();
    } else {
      return edge.holds(p);
    }
  }
  const Shadow shadow({corner, corner, side}, gap);
  return gap > 0 && !shadow.startsAfter(p) && !shadow.endsBefore(p) && shadow.holds(p);
}

}  // namespace convex_cover::detail
