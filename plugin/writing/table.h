#pragma once

#include <convex_cover/point.h>

#include <functional>
#include <memory>
#include <span>

#include "geometry/wkb_writer.h"
#include "progress.h"

namespace convex_cover {

/// One output feature, valid until the next.
struct Row {
  QgsAttributes values;
  std::span<const Point> corners = {};  ///< A point, a segment or a convex polygon; or else:
  QgsGeometry geometry = {};

  QgsGeometry anyGeometry() const {
    if (corners.empty()) return geometry;
    std::string bytes;
    wkb::appendConvex(bytes, corners);
    QgsGeometry convex;
    convex.fromWkb(QByteArray::fromStdString(bytes));
    return convex;
  }
};

using RowHandler = std::function<void(const Row&)>;

/// What an algorithm wants written. Its rows are made on demand, perhaps more than once.
struct Table {
  QgsFields fields;
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
  QgsCoordinateReferenceSystem crs;
  std::size_t rowCount = 0;  ///< For the progress bar; it need not be exact.
  std::function<void(const RowHandler&)> forEachRow;
  bool usesOnlyCorners = true;
  QString style;  ///< The name of a file in styles/, if any.

  /// A field of ID lists, and the table that stands in for it where a format cannot hold one.
  int listField = -1;
  std::shared_ptr<const Table> links;
  QString linksParameter;  ///< An output that holds those links too.

  /// Appends a field. If its name is taken, in any case of letters, it gets a number.
  void addField(QgsField field) {
    field.setName(unusedName(field.name()));
    fields.append(field);
  }

  void addField(const char* name, QMetaType::Type type, const QString& alias) {
    QgsField field = compat::makeField(name, type);
    field.setAlias(alias);
    addField(field);
  }

  /// Appends a field of an input, without its constraints and text width: neither need hold here.
  void addCopiedField(QgsField field) {
    field.setConstraints({});
    if (compat::typeOf(field) == QMetaType::QString) field.setLength(0);
    addField(field);
  }

  QString unusedName(const QString& wish) const {
    QString name = wish;
    for (int number = 2; fields.names().contains(name, Qt::CaseInsensitive); ++number) {
      name = wish + '_' + QString::number(number);
    }
    return name;
  }

  /// forEachRow, moving the progress bar through the given part of its phase.
  void write(Progress& progress, const RowHandler& handle, double share = 1) const {
    std::size_t done = 0;
    forEachRow([&](const Row& row) {
      progress.tick(share * ++done, rowCount);
      handle(row);
    });
  }

  /// Returns the number of features, or -1 if the sink refused one.
  qint64 writeTo(QgsFeatureSink& sink, Progress& progress, double share = 1) const {
    qint64 count = 0;
    write(
        progress,
        [&](const Row& row) {
          if (count < 0) return;
          QgsFeature feature(fields);
          feature.setAttributes(row.values);
          feature.setGeometry(row.anyGeometry());
          count = sink.addFeature(feature, QgsFeatureSink::FastInsert) ? count + 1 : -1;
        },
        share);
    return count >= 0 && sink.flushBuffer() ? count : -1;
  }
};

}  // namespace convex_cover
