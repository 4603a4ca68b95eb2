#include "reading/shape_reader.h"

#include <cmath>
#include <future>

#include "messages.h"

namespace convex_cover {
namespace {

/// Takes hulls a batch at a time, on a second thread if allowed, while the next batch is read.
class HullTaker {
 public:
  HullTaker(Shapes& shapes, unsigned threads) : shapes_(shapes), threads_(threads) {}

  void add(std::span<const Point> vertices) {
    constexpr std::size_t kBatchVertices = 1 << 16;
    filling_.vertices.insert(filling_.vertices.end(), vertices.begin(), vertices.end());
    filling_.ends.push_back(filling_.vertices.size());
    if (filling_.vertices.size() >= kBatchVertices) flush();
  }

  void finish() {
    flush();
    pending_.get();
  }

 private:
  struct Batch {
    std::vector<Point> vertices;
    std::vector<std::size_t> ends;
  };

  void flush() {
    if (pending_.valid()) pending_.get();
    std::swap(filling_, working_);
    pending_ = std::async(threads_ > 1 ? std::launch::async : std::launch::deferred, [this] {
      std::size_t begin = 0;
      for (const std::size_t end : working_.ends) {
        shapes_.add(std::span(working_.vertices).subspan(begin, end - begin));
        begin = end;
      }
      working_.vertices.clear();
      working_.ends.clear();
    });
  }

  Shapes& shapes_;
  unsigned threads_;
  Batch filling_;
  Batch working_;
  std::future<void> pending_;  // Last, so that it is waited for before the batches go.
};

bool transformVertices(const QgsCoordinateTransform& transform, std::vector<Point>& vertices) {
  const std::size_t count = vertices.size();
  std::vector<double> values(3 * count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = vertices[i].x;
    values[count + i] = vertices[i].y;
  }
  try {
    transform.transformCoords(count, values.data(), &values[count], &values[2 * count]);
  } catch (const QgsCsException&) {
    return false;
  }
  for (std::size_t i = 0; i < count; ++i) {
    vertices[i] = {values[i], values[count + i]};
    if (!std::isfinite(vertices[i].x) || !std::isfinite(vertices[i].y)) return false;
  }
  return true;
}

/// An edge over half the globe long, other than one that runs the whole width of the map.
bool seemsToCrossAntimeridian(const Parts& parts) {
  return std::ranges::any_of(parts.list, [&](const Part& part) {
    const std::span<const Point> ring = parts.verticesOf(part);
    return std::ranges::adjacent_find(ring, [](Point a, Point b) {
             return std::abs(a.x - b.x) > 180 && (a.y != b.y || std::abs(a.x - b.x) < 359.99);
           }) != ring.end();
  });
}

}  // namespace

std::optional<QgsCoordinateTransform> transformFor(const Input& input,
                                                   const ShapeRequest& request) {
  if (!request.crs.isValid() || request.crs == input.crs()) return std::nullopt;
  if (!input.crs().isValid()) {
    fail(tr("%1 has no CRS, so it cannot be transformed. Give it one with Assign projection.")
             .arg(input.parameter()));
  }
  QgsCoordinateTransform transform(input.crs(), request.crs, request.transformContext);
  if (!transform.isValid()) {
    fail(tr("There is no transform from the CRS of %1 to %2. Choose another CRS.")
             .arg(input.parameter(), request.crs.userFriendlyIdentifier()));
  }
  return transform;
}

LayerShapes readShapes(const Input& input, const ShapeRequest& request, Progress& progress) {
  const std::optional<QgsCoordinateTransform> transform = transformFor(input, request);
  const bool inDegrees = (transform ? request.crs : input.crs()).isGeographic();
  LayerShapes layer;
  HullTaker hulls(layer.shapes, progress.threads());
  Parts parts;
  std::size_t skipped = 0;
  std::size_t crossings = 0;
  qint64 firstCrossing = 0;
  const auto addShape = [&](std::span<const Point> vertices) {
    hulls.add(vertices);
    layer.featureOf.push_back(layer.featureCount);
  };

  input.read(request.fields, request.wholeFeatures, progress, [&](const Record& record) {
    if (layer.featureCount == kMaxShapes) throw std::length_error("more than 1000000000 features");
    parts.clear();
    try {
      if (!record.wkb.empty()) readWkb(record.wkb, parts);
    } catch (const BadGeometry& error) {
      input.failOn(record.featureId, describe(error.cause));
    }
    if (parts.list.empty()) {
      ++skipped;
    } else if (transform && !transformVertices(*transform, parts.vertices)) {
      input.failOn(
          record.featureId,
          tr("cannot be transformed to %1. Choose a CRS whose area holds it, or remove it.")
              .arg(request.crs.userFriendlyIdentifier()));
    } else if (request.keepsPartsTogether) {
      addShape(parts.vertices);
    } else {
      for (const Part& part : parts.list) addShape(parts.verticesOf(part));
    }
    if (inDegrees && seemsToCrossAntimeridian(parts) && crossings++ == 0) {
      firstCrossing = record.featureId;
    }
    if (request.onFeature) request.onFeature(record, parts);
    ++layer.featureCount;
  });
  hulls.finish();

  if (skipped > 0) {
    progress.warn(tr("Skipped %1 feature(s) of %2 with a null or empty geometry.")
                      .arg(QString::number(skipped), input.parameter()));
  }
  if (crossings > 0) {
    progress.warn(
        tr("%1 feature(s), the first with ID %2, seem to cross the antimeridian, so their "
           "hulls reach round the map. Work in a projected CRS centred on them: set the "
           "CRS parameter, or reproject the layer.")
            .arg(crossings)
            .arg(firstCrossing));
  }
  return layer;
}

}  // namespace convex_cover
