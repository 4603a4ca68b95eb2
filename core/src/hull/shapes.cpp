#include <convex_cover/shapes.h>

#include <stdexcept>
#include <string>

#include "hull/convex_hull.h"
#include "support/corner_limit.h"
#include "support/thread_team.h"

namespace convex_cover {

void Shapes::checkRoomFor(std::size_t shapes, std::size_t corners) const {
  if (size() + shapes > kMaxShapes) {
    throw std::length_error("more than " + std::to_string(kMaxShapes) + " shapes");
  }
  detail::requireWithinCornerLimit(cornerCount_ + corners);
}

void Shapes::add(std::span<const Point> vertices) {
  checkRoomFor(1, vertices.size());
  rings_.push_back(detail::convexHull(vertices, store_));
  cornerCount_ += rings_.back().size;
}

void Shapes::addAll(std::span<const std::span<const Point>> shapes, const Execution& execution) {
  constexpr std::size_t kBatch = 512;
  checkRoomFor(shapes.size(), 0);
  detail::ThreadTeam team(execution);
  team.beginPhase(1, shapes.size());
  std::vector<Shapes> workers(team.size());
  Shapes added;
  added.rings_.resize(shapes.size());
  team.forEach((shapes.size() + kBatch - 1) / kBatch, [&](std::size_t batch, unsigned worker) {
    Shapes local = std::move(workers[worker]);  // Keeps the threads off each other's cache lines.
    const std::size_t end = std::min(shapes.size(), (batch + 1) * kBatch);
    for (std::size_t i = batch * kBatch; i < end; ++i) {
      checkRoomFor(0, shapes[i].size());
      added.rings_[i] = detail::convexHull(shapes[i], local.store_);
      local.cornerCount_ += added.rings_[i].size;
    }
    workers[worker] = std::move(local);
    team.advance(kBatch);
  });
  for (Shapes& worker : workers) added.append(std::move(worker));
  append(std::move(added));
}

void Shapes::append(Shapes&& other) {
  checkRoomFor(other.size(), other.cornerCount_);
  store_.adopt(std::move(other.store_));
  if (rings_.empty()) {
    rings_ = std::move(other.rings_);
  } else {
    rings_.insert(rings_.end(), other.rings_.begin(), other.rings_.end());
  }
  cornerCount_ += other.cornerCount_;
  other = {};
}

}  // namespace convex_cover
