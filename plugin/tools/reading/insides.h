#pragma once

#include <map>

#include "geometry/wkb_reader.h"
#include "tools/run.h"

namespace convex_cover {

/// Gives the shapes of a layer the inside that they seem to have, or tells why one has none.
class Insides {
 public:
  Insides(const Source& source, const Arguments& arguments);

  /// Before the parts are moved, which would part edges that coincide.
  void fill(Parts& parts, std::int64_t featureId);
  void report(Progress& progress) const;

 private:
  struct Tally {
    std::size_t count = 0;
    std::int64_t first = 0;

    void add(std::int64_t featureId) { first = count++ == 0 ? featureId : first; }
  };

  /// Returns whether earlier lines join the two already.
  bool join(Point a, Point b);

  const Source& source_;
  bool isOffered_;
  bool fillsClosedLines_;
  Tally closedLines_;
  Tally loops_;
  Tally solids_;
  Tally repeats_;
  Tally hollows_;
  std::map<Point, Point> parents_;  ///< A forest of the ends of open lines. A root has no entry.
};

}  // namespace convex_cover
