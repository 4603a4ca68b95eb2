#include "sweep/events.h"

#include "support/corner_limit.h"
#include "support/sorting.h"

namespace convex_cover::detail {

Events::Events(const Partition& partition, ThreadTeam& team) {
  struct Source {
    std::uint32_t piece;
    std::uint8_t role;
  };
  std::size_t count = 0;
  for (std::uint32_t piece = 0; piece < partition.size(); ++piece) {
    count += partition.piece(piece).size;
  }
  requireWithinCornerLimit(count);

  Buffer<Point> points(count);
  Buffer<Source> sources(count);
  CancelPoller poller(team);
  std::size_t next = 0;
  for (std::uint32_t piece = 0; piece < partition.size(); ++piece) {
    const Ring& ring = partition.piece(piece);
    for (std::uint32_t i = 0; i < ring.size; ++i, ++next) {
      poller.tick();
      const int role = (i <= ring.greatest ? kOnLower : 0) | (i >= ring.greatest ? kOnUpper : 0) |
                       (i == 0 ? kOnUpper | kLeast : 0);
      points[next] = ring.points[i];
      sources[next] = {piece, static_cast<std::uint8_t>(role)};
    }
  }

  const Buffer<Keyed> order = sortedByPoint(points, team);
  corners.resize(count);
  pieces.resize(count);
  roles.resize(count);
  team.forSlices(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t rank = begin; rank < end; ++rank) {
      corners[rank] = points[order[rank].index];
      pieces[rank] = sources[order[rank].index].piece;
      roles[rank] = sources[order[rank].index].role;
    }
  });
}

}  // namespace convex_cover::detail
