#pragma once

#include <optional>
#include <span>
#include <vector>

#include "hull/queries.h"

namespace convex_cover::detail {

/// A new edge of a cover, and the atom whose merge made it.
struct Ray {
  Edge edge;
  std::uint32_t origin;
};

/// The new edges of the growing cover that wait to be shot, first in, first out.
class EdgeQueue {
 public:
  void push(std::span<const Edge> edges, std::uint32_t origin) {
    for (const Edge& edge : edges) rays_.push_back({edge, origin});
  }

  /// The oldest that is still an edge of the hull. Older ones, now inside it, are dropped.
  template <class Chain>
  std::optional<Ray> pop(const Outline<Chain>& hull) {
    if (2 * front_ > rays_.size()) {
      rays_.erase(rays_.begin(), rays_.begin() + front_);
      front_ = 0;
    }
    while (front_ < rays_.size()) {
      const Ray& ray = rays_[front_++];
      if (hasEdge(hull, ray.edge)) return ray;
    }
    return std::nullopt;
  }

  void clear() {
    rays_.clear();
    front_ = 0;
  }

 private:
  std::vector<Ray> rays_;
  std::size_t front_ = 0;
};

}  // namespace convex_cover::detail
