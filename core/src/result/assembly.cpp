#include "result/assembly.h"

#include <convex_cover/detail/prefetch.h>

#include <bit>
#include <numeric>

#include "hull/minus_zero.h"
#include "margin/margin.h"
#include "result/cover_storage.h"
#include "support/sorting.h"

namespace convex_cover::detail {
namespace {

Buffer<Keyed> finalOrder(const Atoms& covers, const MergeForest& forest,
                         std::span<const std::uint32_t> groups, ThreadTeam& team) {
  Buffer<Point> least(covers.size());
  team.forSlices(covers.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) least[i] = covers.rings[i].points[0];
  });
  Buffer<Keyed> order = sortedByPoint(least, team);
  if (!groups.empty()) {
    std::uint32_t allBits = 0;
    for (Keyed& item : order) {
      allBits |= item.key = groups[forest.shapeOf(covers.leaves[item.index])];
    }
    sortByKey(order, std::bit_width(allBits), team);
  }
  return order;
}

/// A cover that is just a shape may have that shape's own ring. Many covers share the shapes'
/// memory; a few are copied, so that it can be freed.
void secureCorners(CoverStorage& data, const Shapes& shapes) {
  if (data.rings.size() > data.members.size() / 16) {
    data.shapeCorners = shapes.store().share();
    return;
  }
  RingStore own;
  for (Ring& ring : data.rings) ring = own.copy(ring);
  data.store = std::move(own);
}

/// Each shape has settled its own, so this is for merged covers, and only those on an axis.
void settleMinusZeros(const Atoms& covers, const MergeForest& forest, const Shapes& shapes,
                      ThreadTeam& team) {
  team.forSlices(covers.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (!covers.boxes[i].meetsAxis() || forest.isAlone(covers.leaves[i])) continue;
      ifMinusZero(covers.rings[i], [&](auto suspects) {
        // A merged cover's ring was written by a stage, so it is no shape's own.
        auto* points = const_cast<Point*>(covers.rings[i].points);
        forest.forEachMember(covers.leaves[i], [&](std::uint32_t shape) {
          preferPlusZero(points, suspects, shapes.corners(shape));
        });
      });
    }
  });
}

}  // namespace

Covers assemble(Atoms covers, RingStore store, const MergeForest& forest, std::vector<Merge> merges,
                const Shapes& shapes, const CoverOptions& options, ThreadTeam& team) {
  const bool hasShapesCorners = !hasMargin(options) && options.shape == CoverShape::kHull;
  if (hasShapesCorners) settleMinusZeros(covers, forest, shapes, team);
  covers.boxes = BoxTree();
  auto data = std::make_shared<CoverStorage>();
  data->store = std::move(store);
  data->merges = std::move(merges);
  const Buffer<Keyed> order = finalOrder(covers, forest, options.groups, team);

  Buffer<std::uint32_t> coverOf(forest.size());
  Buffer<std::uint32_t>& starts = data->memberStarts;
  data->rings.resize(covers.size());
  starts.resize(covers.size() + 1);
  team.forSlices(covers.size(), [&](std::size_t begin, std::size_t end) {
    CancelPoller poller(team);
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint32_t ahead = order[std::min(i + 16, end - 1)].index;
      CONVEX_COVER_PREFETCH(&covers.rings[ahead]);
      CONVEX_COVER_PREFETCH(&covers.leaves[ahead]);
      const std::uint32_t soon = covers.leaves[order[std::min(i + 8, end - 1)].index];
      CONVEX_COVER_PREFETCH(forest.addressOf(soon));
      data->rings[i] = covers.rings[order[i].index];
      std::uint32_t count = 0;
      forest.forEachMember(covers.leaves[order[i].index], [&](std::uint32_t shape) {
        poller.tick();
        coverOf[shape] = i;
        ++count;
      });
      starts[i] = count;
    }
  });
  starts.back() = 0;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  data->members.resize(forest.size());
  for (std::size_t shape = forest.size(); shape-- > 0;) {
    data->members[--starts[coverOf[shape]]] = shape;
  }
  if (hasShapesCorners) secureCorners(*data, shapes);
  return Covers(std::move(data));
}

}  // namespace convex_cover::detail
