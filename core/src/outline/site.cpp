#include "outline/site.h"

#include "margin/margin.h"
#include "mesh/enclosure.h"
#include "mesh/solids.h"

namespace convex_cover::detail::outlining {
namespace {

/// The inner radius of a margin's polygon over its outer one, rounded down.
double roundnessOf(int segments) {
  return (1 - 0x1p-25) / (1 + marginExcess(segments));
}

Region grown(const Geometries& shapes, std::span<const double> margins, int segments, Pace& pace) {
  return meshing::Solids(shapes, {.segments = segments, .margins = margins}, meshing::Flat::kWall,
                         pace)
      .united();
}

Region withoutFrame(const Region& region, const Box& frame) {
  Region inner;
  region.rings().forEach([&](std::span<const Point> ring) {
    if (Box::of(ring).minX > frame.minX) inner.addRing(ring);
  });
  return inner;
}

/// The world outside the boundary, up to the frame.
Region outsideOfBoundary(const FenceOptions& options, const Box& frame, Pace& pace) {
  const int segments = options.limits.segments;
  std::vector<Region> parts(1, meshing::outsideOf(*options.boundary, frame, pace));
  if (options.boundaryMargin > 0) {
    const Geometries shores = meshing::shoresOf(parts[0], frame);
    parts.push_back(
        grown(shores, std::vector(shores.size(), options.boundaryMargin), segments, pace));
  }
  if (options.boundaryCuts != nullptr && options.boundaryCuts->size() > 0) {
    parts.push_back(grown(*options.boundaryCuts, {}, segments, pace));
  }
  return parts.size() == 1 ? parts[0] : meshing::unite(parts, pace);
}

}  // namespace

Site::Site(const Geometries& shapes, const FenceOptions& options, Pace& pace) {
  const OutlineOptions& limits = options.limits;
  Box box = Box::empty();
  for (const Geometries* layer : {&shapes, options.boundary, options.boundaryCuts}) {
    if (layer != nullptr) meshing::includeAll(*layer, box);
  }
  if (box.minX > box.maxX) return;
  std::vector<double> margins(shapes.size());
  double widest = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    margins[i] = marginOf({.margin = limits.margin, .margins = limits.margins}, i);
    widest = std::max(widest, margins[i]);
  }
  const double largest = box.reach(widest).largest();
  if (largest > 1e100 || (largest < 1e-100 && largest > 0)) {
    throw std::invalid_argument("the largest coordinate must be between 1e-100 and 1e100");
  }
  // Lines and points get a width that is far below any survey's, yet well above rounding.
  const double hair = 0x1p-40 * (largest > 0 ? largest : 1);
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (shapes.ringEnds(i).empty()) margins[i] = std::max(margins[i], hair);
  }

  // The corners of the margin's polygon may use up a quarter of the tolerance.
  constexpr int kMostSegments = 64;
  const double tolerance = limits.tolerance;
  int segments = widest > 0 ? limits.segments : 1;
  const auto excess = [&] { return widest * (1 / roundnessOf(segments) - 1); };
  while (tolerance > 0 && segments < kMostSegments && excess() > tolerance / 4) ++segments;
  allowsNothing = tolerance < 4 * hair + 3 * excess();
  solid = grown(shapes, margins, segments, pace);

  const double size = diagonalOf(box.reach(widest + hair));
  const bool hasTolerance = !allowsNothing && std::isfinite(tolerance);
  const double reach = hasTolerance ? std::min(tolerance, 1e100) : 0;
  constexpr int kLeastSegments = 6;
  segments = std::max(segments, kLeastSegments);
  if (hasTolerance) {
    for (double& margin : margins) margin = (margin - hair + reach) * roundnessOf(segments);
    inTolerance = grown(shapes, margins, segments, pace);
  }
  if (options.boundary == nullptr) return;

  const Box frame = box.reach(2 * (widest + reach + options.boundaryMargin) + size);
  const Region outside = outsideOfBoundary(options, frame, pace);
  solid = withoutFrame(meshing::unite(std::array{solid, outside}, pace), frame);
  if (!hasTolerance) return;
  const Geometries rims = meshing::shoresOf(outside, frame);
  margins.assign(rims.size(), reach * roundnessOf(segments));
  const std::array parts{inTolerance, outside, grown(rims, margins, segments, pace)};
  inTolerance = withoutFrame(meshing::unite(parts, pace), frame);
}

}  // namespace convex_cover::detail::outlining
