#include "benchmarks/geos_loop.h"

#include <geos_c.h>

#include <algorithm>

#include "merging/union_find.h"

namespace convex_cover::testing {
namespace {

GEOSContextHandle_t geos() {
  static GEOSContextHandle_t context = GEOS_init_r();
  return context;
}

/// A line through the points: of all geometries, the cheapest to build and to hull.
GeosGeometry lineThrough(const Vertices& points) {
  if (points.size() == 1) {
    return GeosGeometry(GEOSGeom_createPointFromXY_r(geos(), points[0].x, points[0].y));
  }
  return GeosGeometry(GEOSGeom_createLineString_r(
      geos(), GEOSCoordSeq_copyFromBuffer_r(geos(), &points[0].x, points.size(), 0, 0)));
}

GeosGeometry hullOf(const GeosGeometry& geometry) {
  return GeosGeometry(GEOSConvexHull_r(geos(), geometry.get()));
}

void appendCorners(const GEOSGeometry* hull, Vertices& points) {
  if (GEOSGeomTypeId_r(geos(), hull) == GEOS_POLYGON) hull = GEOSGetExteriorRing_r(geos(), hull);
  const GEOSCoordSequence* sequence = GEOSGeom_getCoordSeq_r(geos(), hull);
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(geos(), sequence, &size);
  points.resize(points.size() + size);
  GEOSCoordSeq_copyToBuffer_r(geos(), sequence, &points[points.size() - size].x, 0, 0);
}

/// Unites the hulls that meet. Only the first `changed` can meet any.
void uniteMeeting(std::vector<GeosGeometry>& hulls, std::size_t changed, detail::UnionFind& sets) {
  GEOSSTRtree* tree = GEOSSTRtree_create_r(geos(), 10);
  for (GeosGeometry& hull : hulls) GEOSSTRtree_insert_r(geos(), tree, hull.get(), &hull);
  std::vector<GeosGeometry*> candidates;
  const auto collect = [](void* item, void* list) {
    static_cast<std::vector<GeosGeometry*>*>(list)->push_back(static_cast<GeosGeometry*>(item));
  };
  // The tree's own order keeps successive queries in the cache.
  GEOSSTRtree_query_r(geos(), tree, hulls[0].get(), collect, &candidates);
  candidates.clear();
  GEOSSTRtree_iterate_r(geos(), tree, collect, &candidates);
  for (const GeosGeometry* hull : std::vector(candidates)) {
    const std::uint32_t i = hull - hulls.data();
    if (i >= changed) continue;
    candidates.clear();
    GEOSSTRtree_query_r(geos(), tree, hull->get(), collect, &candidates);
    const GEOSPreparedGeometry* prepared = nullptr;
    for (const GeosGeometry* candidate : candidates) {
      const std::uint32_t j = candidate - hulls.data();
      if (j <= i || sets.find(i) == sets.find(j)) continue;
      if (prepared == nullptr) prepared = GEOSPrepare_r(geos(), hull->get());
      if (GEOSPreparedIntersects_r(geos(), prepared, candidate->get()) == 1) {
        sets.unite(sets.find(i), sets.find(j));
      }
    }
    if (prepared != nullptr) GEOSPreparedGeom_destroy_r(geos(), prepared);
  }
  GEOSSTRtree_destroy_r(geos(), tree);
}

}  // namespace

void GeosDeleter::operator()(GEOSGeom_t* geometry) const {
  GEOSGeom_destroy_r(geos(), geometry);
}

std::vector<GeosGeometry> toGeos(const Scene& scene) {
  std::vector<GeosGeometry> parts;
  parts.reserve(scene.size());
  for (const Vertices& shape : scene) parts.push_back(lineThrough(shape));
  return parts;
}

std::vector<GeosGeometry> geosLoop(const std::vector<GeosGeometry>& parts) {
  std::vector<GeosGeometry> hulls;
  hulls.reserve(parts.size());
  for (const GeosGeometry& part : parts) hulls.push_back(hullOf(part));

  detail::UnionFind sets;
  for (std::size_t changed = hulls.size(); changed > 0;) {
    sets.reset(hulls.size(), [](std::size_t /*i*/) { return 1; });
    uniteMeeting(hulls, changed, sets);
    std::vector<Vertices> groups(hulls.size());
    std::vector<GeosGeometry> unchanged;
    for (std::uint32_t i = 0; i < hulls.size(); ++i) {
      if (sets.weight(sets.find(i)) == 1) {
        unchanged.push_back(std::move(hulls[i]));
      } else {
        appendCorners(hulls[i].get(), groups[sets.find(i)]);
      }
    }
    hulls.clear();
    for (const Vertices& group : groups) {
      if (!group.empty()) hulls.push_back(hullOf(lineThrough(group)));
    }
    changed = hulls.size();
    std::ranges::move(unchanged, std::back_inserter(hulls));
  }
  return hulls;
}

}  // namespace convex_cover::testing
