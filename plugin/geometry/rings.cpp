#include "geometry/rings.h"

#include <convex_cover/shapes.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace convex_cover {
namespace {

using Path = std::vector<Point>;
using Segment = std::pair<Point, Point>;  ///< With its lesser end first.

struct Ring {
  Path vertices;
  double level = 0;  ///< As in Parts.
  double area = 0;   ///< Signed and rounded. Where it misleads, more is filled.
};
using Face = std::vector<Ring>;

Ring ringOf(std::span<const Point> vertices, double level) {
  Ring ring{{vertices.begin(), vertices.end()}, level};
  for (std::size_t i = 2; i < vertices.size(); ++i) {
    const auto [o, a, b] = std::tie(vertices[0], vertices[i - 1], vertices[i]);
    ring.area += ((a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x)) / 2;
  }
  if (std::isnan(ring.area)) ring.area = 0;
  return ring;
}

bool isLarger(const Ring& a, const Ring& b) {
  return std::abs(a.area) > std::abs(b.area);
}

template <class Handle>
void forEachRing(const Parts& parts, const Part& part, Handle handle) {
  std::size_t first = 0;
  std::size_t ring = part.firstRing;
  for (const std::size_t end : parts.ringEndsOf(part)) {
    if (end > first) handle(parts.verticesOf(part).subspan(first, end - first), ring);
    first = end;
    ++ring;
  }
}

template <class Handle>
void forEachEdge(std::span<const Point> ring, Handle handle) {
  Point from = ring.back();
  for (const Point to : ring) {
    if (from != to) handle(Segment(std::min(from, to), std::max(from, to)));
    from = to;
  }
}

bool isFlat(std::span<const Point> vertices) {
  Shapes hull;
  hull.add(vertices);
  return hull.corners(0).size() < 3;
}

/// Sorted.
std::vector<Segment> edgesOf(std::span<const Face> faces) {
  std::vector<Segment> edges;
  for (const Face& face : faces) {
    for (const Ring& ring : face)
      forEachEdge(ring.vertices, [&](Segment e) { edges.push_back(e); });
  }
  std::sort(edges.begin(), edges.end());
  return edges;
}

/// Cuts the ring wherever it comes back to a vertex. Each loop starts at its least vertex, and
/// runs towards the lesser neighbour, so that equal loops compare equal.
std::vector<Path> loopsOf(std::span<const Point> ring) {
  std::vector<Path> loops;
  Path open;
  std::map<Point, std::size_t> places;
  for (std::size_t i = 0; i <= ring.size(); ++i) {
    const Point p = ring[i % ring.size()];
    const auto [place, isNew] = places.try_emplace(p, open.size());
    if (isNew) open.push_back(p);
    if (place->second + 1 == open.size()) continue;
    Path& loop = loops.emplace_back(open.begin() + place->second, open.end());
    for (; open.back() != p; open.pop_back()) places.erase(open.back());
    std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end()), loop.end());
    if (loop.back() < loop[1]) std::reverse(loop.begin() + 1, loop.end());
  }
  return loops;
}

/// Only if the largest loop is repeated: a hole that is there twice is filled, which is safe.
bool dropRepeatedLoops(Face& face) {
  std::map<Path, int> counts;
  for (const Ring& ring : face) {
    for (Path& loop : loopsOf(ring.vertices)) ++counts[std::move(loop)];
  }
  Face once;
  for (const auto& counted : counts) once.push_back(ringOf(counted.first, 0));
  std::ranges::stable_sort(once, isLarger);
  if (once.empty() || counts[once[0].vertices] % 2 != 0 || isFlat(once[0].vertices)) return false;
  face = std::move(once);
  return true;
}

bool cancelsWholly(const Face& face) {
  const std::vector<Segment> edges = edgesOf({&face, 1});
  for (std::size_t i = 0; i < edges.size(); i += 2) {
    if (i + 1 == edges.size() || edges[i] != edges[i + 1]) return false;
  }
  return face.size() > 1;
}

bool hasRingsOnSeveralLevels(const Face& face) {
  return std::any_of(face.begin() + 1, face.end(),
                     [&](const Ring& ring) { return ring.level != face[0].level; });
}

/// Each ring is a face, unless it lies level with a larger one and runs the other way: a courtyard.
std::vector<Face> regrouped(std::vector<Face> faces) {
  Face rings;
  for (Face& face : faces) std::ranges::move(face, std::back_inserter(rings));
  std::ranges::stable_sort(rings, isLarger);
  faces.clear();
  std::map<double, std::size_t> largestAt;
  for (Ring& ring : rings) {
    std::size_t face = faces.size();
    if (!std::isnan(ring.level)) face = largestAt.try_emplace(ring.level, face).first->second;
    const bool isHole = face < faces.size() && ring.area * faces[face][0].area < 0;
    (isHole ? faces[face] : faces.emplace_back()).push_back(std::move(ring));
  }
  return faces;
}

/// Drops the upright faces that lie on edges of the others, and returns the ends of the rest.
std::vector<Segment> dropWalls(std::vector<Face>& faces) {
  const auto walls = std::ranges::stable_partition(
      faces, [](const Face& face) { return !std::ranges::all_of(face, isFlat, &Ring::vertices); });
  const std::vector<Segment> edges = edgesOf({faces.begin(), walls.begin()});
  std::vector<Segment> standing;
  const auto isCovered = [&](const Face& wall) {
    const std::vector<Segment> own = edgesOf({&wall, 1});
    const auto isShared = [&](Segment e) {
      return std::binary_search(edges.begin(), edges.end(), e);
    };
    if (!own.empty() && std::ranges::all_of(own, isShared)) return true;
    const auto [low, high] = std::minmax_element(wall[0].vertices.begin(), wall[0].vertices.end());
    standing.emplace_back(*low, *high);
    return false;
  };
  faces.erase(std::remove_if(walls.begin(), faces.end(), isCovered), faces.end());
  return standing;
}

struct Sharing {
  bool inOnePolygon = false;
  bool betweenRings = false;
};

Sharing findSharedEdges(const Parts& parts) {
  std::vector<std::tuple<Segment, const Part*, std::size_t>> edges;
  for (const Part& part : parts.list) {
    forEachRing(parts, part, [&](std::span<const Point> vertices, std::size_t ring) {
      forEachEdge(vertices, [&](Segment edge) { edges.emplace_back(edge, &part, ring); });
    });
  }
  std::sort(edges.begin(), edges.end());
  Sharing sharing;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    if (get<0>(edges[i]) != get<0>(edges[i - 1])) continue;
    sharing.inOnePolygon |= get<1>(edges[i]) == get<1>(edges[i - 1]);
    sharing.betweenRings |= get<2>(edges[i]) != get<2>(edges[i - 1]);
  }
  return sharing;
}

void replacePolygons(Parts& parts, const std::vector<Face>& faces) {
  const Parts old = parts;
  parts.clear();
  for (Part part : old.list) {
    if (part.rings > 0) continue;
    const std::span<const Point> vertices = old.verticesOf(part);
    part.firstVertex = parts.vertices.size();
    parts.vertices.insert(parts.vertices.end(), vertices.begin(), vertices.end());
    part.endVertex = parts.vertices.size();
    part.firstRing = 0;
    parts.list.push_back(part);
  }
  for (const Face& face : faces) {
    const std::size_t first = parts.vertices.size();
    for (const Ring& ring : face) {
      parts.vertices.insert(parts.vertices.end(), ring.vertices.begin(), ring.vertices.end());
      if (ring.vertices.back() != ring.vertices[0]) parts.vertices.push_back(ring.vertices[0]);
      parts.endRing(first, 0);
    }
    parts.list.push_back({first, parts.vertices.size(), 0, 0, static_cast<int>(face.size()), false,
                          parts.ringEnds.size() - face.size()});
  }
}

}  // namespace

bool isClosedLine(const Parts& parts, const Part& part) {
  const std::span<const Point> vertices = parts.verticesOf(part);
  return part.rings == 0 && vertices.size() > 3 && vertices.front() == vertices.back() &&
         !std::ranges::all_of(loopsOf(vertices), isFlat);
}

void fillClosedLines(Parts& parts) {
  for (Part& part : parts.list) {
    if (!isClosedLine(parts, part)) continue;
    part.rings = 1;
    part.firstRing = parts.ringEnds.size();
    parts.ringEnds.push_back(part.endVertex - part.firstVertex);
    parts.ringLevels.push_back(0);
  }
}

Mending mendRings(Parts& parts) {
  const std::vector<double>& levels = parts.ringLevels;
  const bool hasRelief =
      std::ranges::any_of(levels, [&](double level) { return level != levels[0]; }) &&
      std::ranges::none_of(parts.list, &Part::hasArcs);
  const Sharing sharing = findSharedEdges(parts);
  const bool isBuilt = hasRelief && (sharing.betweenRings || sharing.inOnePolygon);
  if (!isBuilt && !sharing.inOnePolygon) return {};

  std::vector<Face> given;
  for (const Part& part : parts.list) {
    if (part.rings > 0) given.emplace_back();
    forEachRing(parts, part, [&](std::span<const Point> vertices, std::size_t ring) {
      given.back().push_back(ringOf(vertices, levels[ring]));
    });
  }
  Mending mending;
  // A Shapefile does not say which rings belong together, and GDAL guesses from the plan.
  if (hasRelief && sharing.betweenRings && std::ranges::any_of(given, hasRingsOnSeveralLevels)) {
    mending.isSolid = true;
    given = regrouped(std::move(given));
  }
  std::vector<Face> faces;
  for (Face& face : given) {
    mending.hadRepeats |= dropRepeatedLoops(face);
    if (cancelsWholly(face)) {
      mending.isSolid = true;
      for (Ring& ring : face) faces.push_back({std::move(ring)});
    } else {
      faces.push_back(std::move(face));
    }
  }
  if (isBuilt || mending.isSolid || mending.hadRepeats) {
    mending.walls = dropWalls(faces);
    replacePolygons(parts, faces);
  }
  return mending;
}

bool seemsHollow(const Parts& parts, const Part& polygon) {
  const auto [low, high] = std::ranges::minmax(parts.verticesOf(polygon), {}, &Point::y);
  const double sliver = 1e-6 * (high.y - low.y);
  double filledByRings = 0;
  double filledByAll = 0;
  double hollow = 0;
  std::vector<std::pair<double, int>> crossings;
  const auto measure = [&](std::size_t first, double& odd, double& even) {
    std::sort(crossings.begin() + first, crossings.end());
    int winding = 0;
    for (std::size_t i = first; i + 1 < crossings.size(); ++i) {
      winding += crossings[i].second;
      const double length = crossings[i + 1].first - crossings[i].first;
      if (winding != 0) (winding % 2 != 0 ? odd : even) += length;
    }
  };
  for (const double share : {0.27, 0.52, 0.77}) {
    const double y = low.y + share * (high.y - low.y);
    crossings.clear();
    forEachRing(parts, polygon, [&](std::span<const Point> ring, std::size_t /*number*/) {
      const std::size_t first = crossings.size();
      Point a = ring.back();
      for (const Point b : ring) {
        if ((a.y < y) != (b.y < y)) {
          const double x = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
          if (std::isfinite(x)) crossings.emplace_back(x, a.y < y ? 1 : -1);
        }
        a = b;
      }
      measure(first, filledByRings, hollow);
    });
    double inHoles = 0;
    measure(0, filledByAll, inHoles);
  }
  return hollow > sliver || (filledByAll <= sliver && filledByRings > 1000 * sliver);
}

}  // namespace convex_cover
