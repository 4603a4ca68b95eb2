#include "cover_data.h"

#include <bit>
#include <numeric>

#include "hull/convex_hull.h"
#include "support/prefetch.h"
#include "support/sorting.h"

namespace convex_cover {
namespace detail {
namespace {

Buffer<Keyed> finalOrder(const Pieces& covers, std::span<const std::uint32_t> groups, Crew& crew) {
  Buffer<Point> least(covers.size());
  crew.forSlices(covers.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) least[i] = covers.rings[i].points[0];
  });
  Buffer<Keyed> order = sortedByPoint(least, crew);
  if (!groups.empty()) {
    std::uint32_t allBits = 0;
    for (Keyed& item : order) allBits |= item.key = groups[covers.shapes[item.index]];
    sortByKey(order, std::bit_width(allBits), crew);
  }
  return order;
}

void settleMinusZeros(const CoverData& data, const Shapes& shapes, Crew& crew) {
  crew.forSlices(data.rings.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t ahead = std::min(i + 32, end - 1);
      const bool isNeeded = data.memberStarts[ahead + 1] - data.memberStarts[ahead] > 1;
      const Ring& ring = data.rings[isNeeded ? ahead : begin];
      CONVEX_COVER_PREFETCH(ring.points);
      CONVEX_COVER_PREFETCH(ring.points + ring.size);
      if (data.memberStarts[i + 1] - data.memberStarts[i] == 1) continue;
      ifMinusZero(data.rings[i], [&](auto suspects) {
        auto* points = const_cast<Point*>(data.rings[i].points);  // Owned by data.store.
        for (std::size_t m = data.memberStarts[i]; m < data.memberStarts[i + 1]; ++m) {
          preferPlusZero(points, suspects, shapes.corners(data.members[m]));
        }
      });
    }
  });
}

}  // namespace

Covers assemble(const Pieces& covers, RingStore store, MergeForest& forest, const Shapes& shapes,
                const CoverOptions& options, Crew& crew) {
  auto data = std::make_shared<CoverData>();
  data->store = std::move(store);
  data->merges = forest.takeHistory();
  const Buffer<Keyed> order = finalOrder(covers, options.groups, crew);

  Buffer<std::uint32_t> coverOf(shapes.size());
  Buffer<std::uint32_t>& starts = data->memberStarts;
  data->rings.resize(covers.size());
  starts.resize(covers.size() + 1);
  crew.forSlices(covers.size(), [&](std::size_t begin, std::size_t end) {
    Pulse pulse(crew);
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint32_t ahead = order[std::min(i + 16, end - 1)].index;
      CONVEX_COVER_PREFETCH(&covers.rings[ahead]);
      CONVEX_COVER_PREFETCH(&covers.shapes[ahead]);
      const std::uint32_t soon = covers.shapes[order[std::min(i + 8, end - 1)].index];
      CONVEX_COVER_PREFETCH(forest.addressOf(soon));
      CONVEX_COVER_PREFETCH(&coverOf[soon]);
      data->rings[i] = covers.rings[order[i].index];
      std::uint32_t count = 0;
      forest.forEachMember(covers.shapes[order[i].index], [&](std::uint32_t shape) {
        pulse.beat();
        coverOf[shape] = i;
        ++count;
      });
      starts[i] = count;
    }
  });
  starts.back() = 0;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  data->members.resize(shapes.size());
  for (std::size_t shape = shapes.size(); shape-- > 0;) {
    data->members[--starts[coverOf[shape]]] = shape;
  }
  if (options.margin == 0) settleMinusZeros(*data, shapes, crew);
  return Covers(std::move(data));
}

}  // namespace detail

Covers::Covers(std::shared_ptr<const detail::CoverData> data) : data_(std::move(data)) {}

std::size_t Covers::size() const {
  return data_ ? data_->rings.size() : 0;
}

std::span<const Point> Covers::corners(std::size_t cover) const {
  return data_->rings[cover].corners();
}

std::span<const std::uint32_t> Covers::members(std::size_t cover) const {
  const std::uint32_t* members = data_->members.data();
  return {members + data_->memberStarts[cover], members + data_->memberStarts[cover + 1]};
}

std::span<const Merge> Covers::merges() const {
  return data_ ? data_->merges : std::span<const Merge>();
}

}  // namespace convex_cover
