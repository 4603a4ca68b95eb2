#include "writing/file_writer.h"

#include <ogrsf_frmts.h>
#include <qgsvectorfilewriter.h>

#include <QFile>
#include <QFileInfo>
#include <QTemporaryFile>
#include <array>
#include <bit>

#include "gdal_errors.h"
#include "geometry/wkb_reader.h"
#include "messages.h"
#include "ogr_wkb.h"
#include "writing/geopackage.h"
#include "writing/sqlite.h"

namespace convex_cover {
namespace {

/// A digest of a set of vertices: formats reorder features and reverse rings.
class VertexDigest {
 public:
  void add(std::span<const unsigned char> wkb) {
    parts_.clear();
    if (!wkb.empty()) readWkb(wkb, parts_);
    for (const Point p : parts_.vertices) {
      sum_ += mix(std::bit_cast<quint64>(p.x + 0.0) + mix(std::bit_cast<quint64>(p.y + 0.0)));
    }
  }

  quint64 value() const { return sum_; }

 private:
  static quint64 mix(quint64 bits) {
    bits = (bits ^ bits >> 31) * 0x9E3779B97F4A7C15U + 1;
    return bits ^ bits >> 29;
  }

  Parts parts_;
  quint64 sum_ = 0;
};

QgsVectorFileWriter::SaveVectorOptions optionsFor(const Table& table,
                                                  const Destination& destination,
                                                  const QString& geometryColumn) {
  QgsVectorFileWriter::SaveVectorOptions options;
  const QString& driver = options.driverName = destination.driver;
  options.fileEncoding = "UTF-8";  // The one encoding that keeps every ID.
  options.layerName = destination.layerName;
  options.datasourceOptions = QgsVectorFileWriter::defaultDatasetOptions(driver);
  options.layerOptions = QgsVectorFileWriter::defaultLayerOptions(driver);
  const auto set = [&](const QString& key, const QString& value) {
    QStringList& list = options.layerOptions;
    list.erase(std::remove_if(list.begin(), list.end(),
                              [&](const QString& item) { return item.startsWith(key + '='); }),
               list.end());
    if (!value.isEmpty()) list << key + '=' + value;
  };
  if (driver == "GPKG" || driver == "SQLite") {
    // A field named like the key stays an ordinary one, whose values may repeat.
    set("FID", table.unusedName(driver == "GPKG" ? "fid" : "ogc_fid"));
    set("GEOMETRY_NAME", geometryColumn);
  } else if (driver == "GeoJSON") {
    set("COORDINATE_PRECISION", {});
    set("SIGNIFICANT_FIGURES", "17");
  } else if (driver == "CSV") {
    set("GEOMETRY", {});
  }
  return options;
}

/// GDAL reports no error for some writes to a full disk, so this looks for the signs of one.
void requireRoomLeft(const QString& path, const Destination& destination) {
  QTemporaryFile probe(QFileInfo(path).path() + "/probe");
  const QByteArray block(1 << 16, 'x');
  if (!probe.open() || probe.write(block) != block.size() || !probe.flush()) {
    failWriting(destination, probe.errorString());
  }
  if (QFile file(path);
      destination.driver == "CSV" &&
      !(file.open(QIODevice::ReadOnly) && file.seek(file.size() - 1) && file.read(1) == "\n")) {
    failWriting(destination, tr("the file ends early"));
  }
}

void readBack(const QString& path, qint64 count, const VertexDigest& written,
              const Destination& destination, Progress& progress) {
  GdalErrors errors;
  const std::array<const char*, 2> wholeLines{"MAX_LINE_SIZE=-1", nullptr};
  const CPLConfigOptionSetter anySize("OGR_GEOJSON_MAX_OBJ_SIZE", "0", true);
  const GDALDatasetUniquePtr dataset(
      GDALDataset::Open(qUtf8Printable(path), GDAL_OF_VECTOR, nullptr,
                        destination.driver == "CSV" ? wholeLines.data() : nullptr));
  if (!dataset && count > 0) failWriting(destination, tr("the file cannot be read back"));
  errors.clear();

  VertexDigest read;
  std::vector<unsigned char> wkb;
  qint64 found = 0;
  for (int i = 0; dataset && i < dataset->GetLayerCount() && found == 0; ++i) {
    for (const auto& feature : *dataset->GetLayer(i)) {
      progress.tick(0.7 * count + 0.3 * ++found, count);
      if (written.value() == 0) continue;
      exportWkb(*feature, wkb);
      read.add(wkb);
    }
  }
  if (errors.any()) failWriting(destination, errors.first());
  if (found < count) {
    failWriting(destination, tr("only %1 of %2 features can be read back").arg(found).arg(count));
  }
  if (read.value() == written.value()) return;
  progress.warn(
      (read.value() == 0
           ? tr("%1 holds no geometry. Write a GeoPackage to keep it.")
           : tr("The format of %1 rounds or transforms coordinates, so covers read from it "
                "may no longer be exact. Write a GeoPackage to keep them exact."))
          .arg(destination.uri));
}

}  // namespace

QString writeFile(const QString& path, const Table& table, const Destination& destination,
                  const QgsProcessingContext& context, Progress& progress) {
  const QString geometryColumn =
      table.unusedName(destination.geometryColumn.isEmpty() ? "geom" : destination.geometryColumn);
  QString finalPath = path;
  GdalErrors errors;
  std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
      path, table.fields, table.geometryType, table.crs, context.transformContext(),
      optionsFor(table, destination, geometryColumn), {}, &finalPath));
  if (writer->hasError() != QgsVectorFileWriter::NoError)
    failWriting(destination, writer->errorMessage());
  errors.clear();
  if (destination.driver == "ESRI Shapefile") {
    // GDAL chooses the suffix, and its case.
    finalPath =
        finalPath.chopped(3) + (table.geometryType == compat::WkbType::NoGeometry ? "dbf" : "shp");
  }

  if (destination.driver == "GPKG" && canFillGeoPackage(table)) {
    writer.reset();
    if (errors.any()) failWriting(destination, errors.first());
    try {
      fillGeoPackage(finalPath, destination.layerName, geometryColumn, table, progress);
    } catch (const sqlite::Error& error) {
      failWriting(destination, QString::fromUtf8(error.what()));
    }
    return finalPath;
  }

  VertexDigest digest;
  Table digested = table;
  digested.forEachRow = [&](const RowHandler& handle) {
    table.forEachRow([&](const Row& row) {
      if (errors.any()) failWriting(destination, errors.first());
      const Row whole{row.values, {}, row.anyGeometry()};
      digest.add(unsignedBytes(whole.geometry.asWkb()));
      handle(whole);
    });
  };
  const qint64 count = digested.writeTo(*writer, progress, 0.7);
  if (count < 0) failWriting(destination, writer->errorMessage());
  writer.reset();
  if (errors.any()) failWriting(destination, errors.first());
  // QGIS adds a second suffix to .json and .geojsonl.
  if (destination.driver.startsWith("GeoJSON") && finalPath != path &&
      QFile::rename(finalPath, path))
    finalPath = path;
  requireRoomLeft(finalPath, destination);
  readBack(finalPath, count, digest, destination, progress);
  return finalPath;
}

}  // namespace convex_cover
