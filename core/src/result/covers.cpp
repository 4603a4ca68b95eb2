#include <convex_cover/cover.h>

#include "result/cover_storage.h"

namespace convex_cover {

Covers::Covers(std::shared_ptr<const detail::CoverStorage> data) : data_(std::move(data)) {}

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
