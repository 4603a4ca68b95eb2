#include "place.h"

#include <ogrsf_frmts.h>
#include <qgsdatasourceuri.h>
#include <qgsproviderregistry.h>

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

#include "postgres.h"
#include "qgis_compat.h"

namespace convex_cover {
namespace {

/// The files of one Shapefile or MapInfo table all give the same name.
QString mainFileOf(QString file) {
  const auto options = QRegularExpression::CaseInsensitiveOption;
  file.replace(QRegularExpression("\\.(shp|shx|dbf|prj|cpg)$", options), ".shp");
  return file.replace(QRegularExpression("\\.(tab|dat|map|id)$", options), ".tab");
}

bool isSameFile(const QString& a, const QString& b) {
  std::error_code missing;
  return mainFileOf(resolvedPath(a)) == mainFileOf(resolvedPath(b)) ||
         std::filesystem::equivalent(toPath(a), toPath(b), missing);
}

bool isInside(const QString& file, const QString& folder) {
  return resolvedPath(file).startsWith(resolvedPath(folder) + '/');
}

QString layerNameAt(const QString& file, int index) {
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(qUtf8Printable(file), GDAL_OF_VECTOR));
  OGRLayer* layer = dataset ? dataset->GetLayer(index) : nullptr;
  return layer != nullptr ? QString::fromUtf8(layer->GetName()) : QString();
}

}  // namespace

QString resolvedPath(const QString& path) {
  constexpr int kMostLinks = 40;
  QFileInfo file(path);
  for (int i = 0; i < kMostLinks && file.isSymLink(); ++i) file = QFileInfo(file.symLinkTarget());
  std::error_code error;
  const auto absolute = std::filesystem::absolute(toPath(file.filePath()), error);
  const auto resolved = std::filesystem::weakly_canonical(absolute, error);
  return QDir::fromNativeSeparators(toText(error ? absolute : resolved));
}

Place Place::ofLayer(const QgsVectorLayer& layer) {
  if (layer.providerType() == "postgres") return ofPostgresTable(layer.source());
  const QVariantMap parts =
      QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  Place place{parts.value("path").toString(), {}, parts.value("layerName").toString()};
  const QFileInfo file(place.file);
  const QString suffix = file.suffix().toLower();
  if (place.table.isEmpty() && layer.providerType() == "ogr" &&
      (suffix == "gpkg" || suffix == "sqlite" || file.isDir())) {
    place.table = layerNameAt(place.file, parts.value("layerId").toInt());
  }
  if (file.isDir() && suffix != "gdb" && !place.table.isEmpty()) {
    return {QDir(place.file).filePath(place.table + ".shp"), {}, {}};
  }
  return place;
}

Place Place::ofPostgresTable(const QString& uri) {
  const QgsDataSourceUri parts(uri);
  const QVariantList server = runSql(uri,
                                     "SELECT extract(epoch FROM pg_postmaster_start_time())::text, "
                                     "current_database()::text, current_schema()::text")
                                  .value(0);
  const QString schema = parts.schema().isEmpty() ? server.value(2).toString() : parts.schema();
  return {{},
          server.value(0).toString() + '/' + server.value(1).toString(),
          schema + '.' + parts.table()};
}

bool Place::overlaps(const Place& other) const {
  if (!database.isEmpty()) return database == other.database && table == other.table;
  if (file.isEmpty() || other.file.isEmpty()) return false;
  if (isInside(file, other.file) || isInside(other.file, file)) return true;
  return isSameFile(file, other.file) && (table.isEmpty() || other.table.isEmpty() ||
                                          table.compare(other.table, Qt::CaseInsensitive) == 0);
}

}  // namespace convex_cover
