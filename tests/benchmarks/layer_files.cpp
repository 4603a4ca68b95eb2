#include "benchmarks/layer_files.h"

#include <ogrsf_frmts.h>

#include <algorithm>
#include <stdexcept>

namespace convex_cover::testing {
namespace {

void appendParts(const OGRGeometry* geometry, Scene& scene) {
  if (geometry == nullptr || geometry->IsEmpty() != 0) return;
  if (const auto* collection = dynamic_cast<const OGRGeometryCollection*>(geometry)) {
    for (const OGRGeometry* part : *collection) appendParts(part, scene);
  } else if (const auto* polygon = dynamic_cast<const OGRPolygon*>(geometry)) {
    appendParts(polygon->getExteriorRing(), scene);
  } else if (const auto* line = dynamic_cast<const OGRLineString*>(geometry)) {
    Vertices& vertices = scene.emplace_back();
    for (const OGRPoint& p : *line) vertices.push_back({p.getX(), p.getY()});
  } else if (const auto* point = dynamic_cast<const OGRPoint*>(geometry)) {
    scene.push_back({{point->getX(), point->getY()}});
  } else {
    throw std::runtime_error(std::string("cannot time a ") + geometry->getGeometryName());
  }
}

OGRGeometry* geometryOf(const Vertices& shape) {
  if (shape.size() == 1) return new OGRPoint(shape[0].x, shape[0].y);
  OGRLineString* line = shape.size() == 2 ? new OGRLineString : new OGRLinearRing;
  for (const Point p : shape) line->addPoint(p.x, p.y);
  if (shape.size() == 2) return line;
  line->toLinearRing()->closeRings();
  auto* polygon = new OGRPolygon;
  polygon->addRingDirectly(line);
  return polygon;
}

}  // namespace

Scene readScene(const std::string& path) {
  GDALAllRegister();
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  if (!dataset || dataset->GetLayerCount() == 0) throw std::runtime_error("cannot read " + path);
  Scene scene;
  for (const auto& feature : *dataset->GetLayer(0)) appendParts(feature->GetGeometryRef(), scene);
  return scene;
}

void writeGeoPackage(const Scene& scene, const std::string& path) {
  GDALAllRegister();
  const GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("GPKG")->Create(
      path.c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  if (!dataset) throw std::runtime_error("cannot create " + path);
  OGRSpatialReference crs;
  crs.importFromEPSG(3857);
  CPLStringList options;
  options.SetNameValue("SPATIAL_INDEX", "NO");
  const bool polygons = std::ranges::all_of(scene, [](const auto& s) { return s.size() > 2; });
  OGRLayer* layer =
      dataset->CreateLayer("shapes", &crs, polygons ? wkbPolygon : wkbUnknown, options.List());
  bool written = layer != nullptr && dataset->StartTransaction() == OGRERR_NONE;
  for (std::size_t i = 0; written && i < scene.size(); ++i) {
    OGRFeature feature(layer->GetLayerDefn());
    feature.SetGeometryDirectly(geometryOf(scene[i]));
    written = layer->CreateFeature(&feature) == OGRERR_NONE;
  }
  if (!written || dataset->CommitTransaction() != OGRERR_NONE) {
    throw std::runtime_error("cannot write " + path);
  }
}

}  // namespace convex_cover::testing
