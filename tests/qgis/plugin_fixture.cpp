#include "qgis/plugin_fixture.h"

#include <gdal_utils.h>
#include <ogrsf_frmts.h>
#include <qgsprocessingregistry.h>
#include <qgsvectordataprovider.h>

#include <QFileInfo>
#include <QLibrary>

namespace convex_cover::testing {
namespace {

template <class Function>
Function* exported(const char* name) {
  QLibrary library(PLUGIN_LIBRARY);
  const QFunctionPointer function = library.resolve(name);
  if (function == nullptr) throw std::runtime_error(library.errorString().toStdString());
  return reinterpret_cast<Function*>(function);
}

}  // namespace

bool loadPlugin() {
  return exported<bool(const char*)>("convex_cover_load")(
      qUtf8Printable(QFileInfo(PLUGIN_LIBRARY).path()));
}

void unloadPlugin() {
  exported<void()>("convex_cover_unload")();
}

::testing::AssertionResult has(const QString& text, const QString& part) {
  return ::testing::AssertionResult(text.contains(part)) << "in: " << text.toStdString();
}

QList<Feature> touchingSquares(int count, double step) {
  QList<Feature> features;
  for (int i = 0; i < count; ++i) {
    features.append({QString("POLYGON((%1 0,%2 0,%2 1,%1 1,%1 0))").arg(i * step).arg(i * step + 1),
                     {QString("square %1").arg(i)}});
  }
  return features;
}

QStringList PluginTest::files() const {
  return QDir(folder_.path()).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
}

QByteArray PluginTest::contents(const QString& name) const {
  QFile file(path(name));
  EXPECT_TRUE(file.open(QIODevice::ReadOnly)) << name.toStdString();
  return file.readAll();
}

QString PluginTest::writeText(const QString& name, const QByteArray& text) const {
  QFile file(path(name));
  EXPECT_TRUE(file.open(QIODevice::WriteOnly) && file.write(text) == text.size());
  return path(name);
}

QString PluginTest::memoryLayer(const QList<Feature>& features, const QString& fields,
                                const QString& type, const QString& crs) {
  auto* made = new QgsVectorLayer(type + "?crs=" + crs + '&' + fields, "made", "memory");
  for (const Feature& each : features) {
    QgsFeature feature(made->fields());
    for (int i = 0; i < made->fields().size(); ++i) feature.setAttribute(i, each.values.value(i));
    if (!each.wkt.isEmpty()) feature.setGeometry(QgsGeometry::fromWkt(each.wkt));
    EXPECT_TRUE(made->dataProvider()->addFeature(feature));
  }
  return context_.temporaryLayerStore()->addMapLayer(made)->id();
}

QString PluginTest::convert(const QString& source, const QString& name,
                            const QStringList& options) const {
  CPLStringList words;
  for (const QString& option : options) words.AddString(qUtf8Printable(option));
  GDALDatasetH input =
      GDALOpenEx(qUtf8Printable(source), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
  GDALVectorTranslateOptions* parsed = GDALVectorTranslateOptionsNew(words.List(), nullptr);
  GDALDatasetH output =
      GDALVectorTranslate(qUtf8Printable(path(name)), nullptr, 1, &input, parsed, nullptr);
  EXPECT_NE(output, nullptr) << name.toStdString();
  GDALClose(output);
  GDALClose(input);
  GDALVectorTranslateOptionsFree(parsed);
  return path(name);
}

QString PluginTest::geoPackage(const QList<Feature>& features, const QString& name,
                               int epsg) const {
  const GDALDatasetUniquePtr dataset(GetGDALDriverManager()->GetDriverByName("GPKG")->Create(
      qUtf8Printable(path(name)), 0, 0, 0, GDT_Unknown, nullptr));
  OGRSpatialReference crs;
  crs.importFromEPSG(epsg);
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  OGRLayer* table = dataset->CreateLayer("shapes", &crs, wkbUnknown);
  OGRFieldDefn field("name", OFTString);
  table->CreateField(&field);
  dataset->StartTransaction();
  for (const Feature& each : features) {
    OGRFeature feature(table->GetLayerDefn());
    if (each.values.value(0).isValid())
      feature.SetField(0, qUtf8Printable(each.values[0].toString()));
    OGRGeometry* geometry = nullptr;
    if (!each.wkt.isEmpty()) {
      EXPECT_EQ(OGRGeometryFactory::createFromWkt(qUtf8Printable(each.wkt), nullptr, &geometry),
                OGRERR_NONE);
    }
    feature.SetGeometryDirectly(geometry);
    EXPECT_EQ(table->CreateFeature(&feature), OGRERR_NONE);
  }
  dataset->CommitTransaction();
  return path(name);
}

QgsVectorLayer* PluginTest::layer(const QVariant& source) {
  return qobject_cast<QgsVectorLayer*>(
      QgsProcessingUtils::mapLayerFromString(source.toString(), context_));
}

Outcome PluginTest::run(const QString& algorithm, QVariantMap parameters,
                        const std::function<void(Log&, double)>& onProgress) {
  if (!parameters.contains("OUTPUT")) parameters["OUTPUT"] = "TEMPORARY_OUTPUT";
  Log log;
  if (onProgress) {
    QObject::connect(&log, &QgsFeedback::progressChanged,
                     [&](double percent) { onProgress(log, percent); });
  }
  Outcome outcome;
  outcome.results = QgsApplication::processingRegistry()
                        ->algorithmById("convexcover:" + algorithm)
                        ->run(parameters, context_, &log, &outcome.ok);
  outcome.log = log.textLog();
  outcome.html = log.htmlLog();
  outcome.warnings = log.warnings;
  return outcome;
}

QStringList PluginTest::rows(const Outcome& outcome, const QStringList& columns,
                             const QString& output) {
  return outcome.ok ? rowsOf(outcome.results[output], columns)
                    : QStringList{"failed: " + outcome.log};
}

QStringList PluginTest::rowsOf(const QVariant& source, const QStringList& columns) {
  const QgsVectorLayer onDisk(source.toString());
  const QgsVectorLayer* read = onDisk.isValid() ? &onDisk : layer(source);
  if (read == nullptr) return {"cannot open " + source.toString()};
  QStringList lines;
  QgsFeature feature;
  for (QgsFeatureIterator features = read->getFeatures(); features.nextFeature(feature);) {
    QStringList cells;
    for (const QString& column : columns) {
      const QVariant value =
          column == "$wkt" ? feature.geometry().asWkt().toUpper() : feature.attribute(column);
      cells << (compat::isNull(value) ? "NULL" : value.toString());
    }
    lines << cells.join(';');
  }
  return lines;
}

::testing::AssertionResult PluginTest::failsWith(const QVariantMap& parameters, const QString& part,
                                                 const QString& algorithm) {
  const Outcome outcome = run(algorithm, parameters);
  if (outcome.ok)
    return ::testing::AssertionFailure() << "it succeeded: " << outcome.log.toStdString();
  return has(outcome.log, part);
}

}  // namespace convex_cover::testing

// NOLINTNEXTLINE(bugprone-exception-escape): that ends the suite, as it should.
int main(int argc, char** argv) {
  ::testing::InitGoogleTest(&argc, argv);
  const QTemporaryDir profile;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("LC_ALL", "C.UTF-8");
  qputenv("QGIS_PREFIX_PATH", QGIS_PREFIX);
  for (const char* name : {"XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"})
    qputenv(name, profile.path().toUtf8());
  const QgsApplication application(argc, argv, false, profile.path());
  QgsApplication::initQgis();
  GDALAllRegister();
  const int status = convex_cover::testing::loadPlugin() ? RUN_ALL_TESTS() : 1;
  QgsApplication::exitQgis();
  return status;
}
