#include "simplify/members.h"

#include <algorithm>
#include <numeric>

namespace convex_cover::detail::simplifying {

Ring ringOf(const Covers& covers, std::size_t cover) {
  // They are stored as a ring, so the first corner follows the last.
  const std::span<const Point> corners = covers.corners(cover);
  const auto greatest = std::max_element(corners.begin(), corners.end()) - corners.begin();
  return {corners.data(), static_cast<std::uint32_t>(corners.size()),
          static_cast<std::uint32_t>(greatest)};
}

void inheritMembers(const Covers& parts, std::span<const std::uint32_t> ringOfPart,
                    CoverStorage& result) {
  // A counting sort of the shapes by cover leaves each cover's members rising.
  Buffer<std::uint32_t>& starts = result.memberStarts;
  starts.assign(result.rings.size() + 1, 0);
  for (std::size_t i = 0; i < parts.size(); ++i) starts[ringOfPart[i]] += parts.members(i).size();
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<std::uint32_t> ringOfShape(starts.back());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (const std::uint32_t shape : parts.members(i)) ringOfShape[shape] = ringOfPart[i];
  }
  result.members.resize(starts.back());
  for (std::uint32_t shape = starts.back(); shape-- > 0;) {
    result.members[--starts[ringOfShape[shape]]] = shape;
  }
}

Covers coverAgain(const Covers& covers, double gap, const Execution& execution) {
  Shapes shapes;
  for (std::size_t i = 0; i < covers.size(); ++i) shapes.add(covers.corners(i));
  const auto merged = std::make_shared<const Covers>(cover(shapes, {.gap = gap}, execution));
  const auto result = std::make_shared<CoverStorage>();
  Buffer<std::uint32_t> ringOfPart(covers.size());
  for (std::size_t i = 0; i < merged->size(); ++i) {
    result->rings.push_back(ringOf(*merged, i));
    for (const std::uint32_t part : merged->members(i)) ringOfPart[part] = i;
  }
  inheritMembers(covers, ringOfPart, *result);
  result->shapeCorners = merged;
  return Covers(result);
}

}  // namespace convex_cover::detail::simplifying
