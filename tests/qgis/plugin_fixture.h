#pragma once

#include <gtest/gtest.h>

#include <QDir>
#include <QTemporaryDir>
#include <functional>
#include <memory>

#include "qgis/compat.h"

inline void PrintTo(const QString& text, std::ostream* out) {
  *out << '"' << text.toStdString() << '"';
}
inline void PrintTo(const QStringList& list, std::ostream* out) {
  PrintTo(list.join(" | "), out);
}

namespace convex_cover::testing {

/// The two functions that the Python loader calls, in the built library.
bool loadPlugin();
void unloadPlugin();

class Log : public QgsProcessingFeedback {
 public:
  Log() : QgsProcessingFeedback(false) {}

  void pushWarning(const QString& warning) override {
    warnings += warning + '\n';
    QgsProcessingFeedback::pushWarning(warning);
  }

  QString warnings;
};

struct Outcome {
  bool ok = false;
  QVariantMap results;
  QString log;
  QString html;
  QString warnings;
};

/// For EXPECT_TRUE(has(text, part)), which shows the text on failure.
::testing::AssertionResult has(const QString& text, const QString& part);

struct Feature {
  QString wkt;
  QVariantList values = {};
};

inline const QString kSquare = "POLYGON((0 0,2 0,2 2,0 2,0 0))";
inline const QString kTouchingSquare = "POLYGON((2 2,4 2,4 4,2 4,2 2))";
inline const QString kFarTriangle = "POLYGON((10 0,13 0,10 4,10 0))";

/// A row of squares that all touch, so one cover with a long list of IDs.
QList<Feature> touchingSquares(int count, double step = 1);

class PluginTest : public ::testing::Test {
 protected:
  QString path(const QString& name) const { return folder_.filePath(name); }
  QStringList files() const;
  QByteArray contents(const QString& name) const;
  QString writeText(const QString& name, const QByteArray& text) const;

  /// `fields` is as in a memory layer's URI. Returns the layer's ID.
  QString memoryLayer(const QList<Feature>& features, const QString& fields = {},
                      const QString& type = "Polygon", const QString& crs = "EPSG:3857");

  /// Converts with GDAL, taking ogr2ogr's options. Returns the new file's path.
  QString convert(const QString& source, const QString& name,
                  const QStringList& options = {}) const;

  /// A GeoPackage made by GDAL, with a text field `name`.
  QString geoPackage(const QList<Feature>& features, const QString& name = "in.gpkg",
                     int epsg = 3857) const;

  QgsVectorLayer* layer(const QVariant& source);

  /// An OUTPUT that is left out goes to memory.
  Outcome run(const QString& algorithm, QVariantMap parameters,
              const std::function<void(Log&, double)>& onProgress = {});
  Outcome cover(const QVariantMap& parameters) { return run("cover", parameters); }

  /// For each feature of an output, the values of the fields and of "$wkt", joined by ';'.
  QStringList rows(const Outcome& outcome, const QStringList& columns,
                   const QString& output = "OUTPUT");
  QStringList rowsOf(const QVariant& source, const QStringList& columns);
  QStringList idLists(const QVariantMap& parameters) {
    return rows(cover(parameters), {"source_ids"});
  }

  ::testing::AssertionResult failsWith(const QVariantMap& parameters, const QString& part,
                                       const QString& algorithm = "cover");

  QTemporaryDir folder_{QDir::tempPath() + "/обложка 覆盖 XXXXXX"};
  QgsProcessingContext context_;
};

}  // namespace convex_cover::testing
