#include "tools/reading/shape_reader.h"

#include <algorithm>
#include <cmath>

#include "support/relay.h"

namespace convex_cover {
namespace {

/// Shapes whose hulls are yet to be taken.
struct VertexBatch {
  static constexpr std::size_t kCapacity = 1 << 14;
  std::vector<Point> vertices;
  std::vector<std::size_t> ends;

  void moveTo(Shapes& shapes) {
    std::size_t begin = 0;
    for (const std::size_t end : ends) {
      shapes.add(std::span(vertices).subspan(begin, end - begin));
      begin = end;
    }
    vertices.clear();
    ends.clear();
  }
};

}  // namespace

void readParts(Source& source, const std::vector<int>& fields, Progress& progress,
               const FeatureHandler& handle, bool withArcBands) {
  Parts parts;
  parts.withArcBands = withArcBands;
  source.read(fields, progress, [&](const Record& record) {
    constexpr std::size_t kLargeGeometry = 1 << 16;
    if (record.wkb.size() > kLargeGeometry) progress.report(0);
    parts.clear();
    try {
      if (!record.wkb.empty()) readWkb(record.wkb, parts);
    } catch (const BadGeometry& error) {
      source.failOn(record.featureId, error.what());
    }
    handle(record, parts);
  });
}

LayerShapes readShapes(Source& source, const ShapeRequest& request, Run& run) {
  Reprojection reprojection(source, request.crs, run);
  LayerShapes layer;
  std::size_t skipped = 0;
  const auto read = [&](VertexBatch& batch, const auto& pass) {
    const auto addShape = [&](std::span<const Point> vertices) {
      batch.vertices.insert(batch.vertices.end(), vertices.begin(), vertices.end());
      batch.ends.push_back(batch.vertices.size());
      layer.featureOf.push_back(layer.featureCount);
      if (batch.vertices.size() >= VertexBatch::kCapacity) pass();
    };
    const auto addFeature = [&](const Record& record, Parts& parts) {
      if (layer.featureCount == kMaxShapes)
        throw std::length_error("more than 1000000000 features");
      if (request.beforeMoving) request.beforeMoving(record, parts);
      reprojection.move(parts, request.keepsPartsTogether, record.featureId);
      if (parts.list.empty()) {
        ++skipped;
      } else if (request.keepsPartsTogether) {
        addShape(parts.vertices);
      } else {
        for (const Part& part : parts.list) addShape(parts.verticesOf(part));
      }
      if (request.onFeature) request.onFeature(record, parts);
      ++layer.featureCount;
    };
    readParts(source, request.fields, run.progress, addFeature, request.withArcBands);
  };
  relay<VertexBatch, InBackground::kConsumer>(
      run.progress, read, [&](VertexBatch& batch) { batch.moveTo(layer.shapes); });

  if (skipped > 0) {
    run.progress.warn(say("Skipped {} feature{|s} of {} with a null or empty geometry.", skipped,
                          named(source.parameter)));
  }
  reprojection.report();
  return layer;
}

}  // namespace convex_cover
