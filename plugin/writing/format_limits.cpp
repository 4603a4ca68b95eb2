#include "writing/format_limits.h"

#include <QLocale>
#include <QRegularExpression>
#include <set>

#include "ids.h"
#include "messages.h"

namespace convex_cover {
namespace {

struct Limits {
  qint64 textLength = -1;    ///< Negative for none.
  bool countsBytes = false;  ///< Or else characters.
  qint64 integer = 0;        ///< The largest that reads back unchanged; 0 for all.
  qint64 rows = 0;
};

std::optional<Limits> limitsOf(const QString& driver) {
  constexpr qint64 kFifteenDigits = 999'999'999'999'999;
  if (driver == "ESRI Shapefile") return Limits{254, true, kExactInDouble};
  if (driver.startsWith("MapInfo")) return Limits{254, true, INT32_MAX};
  if (driver == "XLSX" || driver == "ODS") return Limits{32767, false, kFifteenDigits, 1'048'575};
  if (driver.endsWith("FileGDB")) return Limits{-1, false, INT32_MAX};
  if (driver.endsWith("KML")) return Limits{-1, false, INT32_MAX};
  if (driver == "DXF" || driver == "DGN") return Limits{0};
  if (driver == "CSV") return Limits{};
  return std::nullopt;
}

bool isTooLong(const QVariant& value, const Limits& limits) {
  if (limits.textLength < 0 || value.userType() != QMetaType::QString) return false;
  const QString text = value.toString();
  return (limits.countsBytes ? text.toUtf8().size() : text.size()) > limits.textLength;
}

bool wouldRunAsFormula(const QVariant& value, const QString& driver) {
  if (value.userType() != QMetaType::QString) return false;
  const QString text = value.toString();
  if (driver == "ODS") return text.startsWith("of:=");  // Its other text is marked as text.
  static const QRegularExpression formula(R"(^\s*[=+\-@](?![\d.]*$))");
  return driver == "CSV" && formula.match(text).hasMatch();
}

/// With the fewest digits that read back as the same doubles.
QString wktOf(const Row& row) {
  if (row.corners.empty()) return row.geometry.asWkt(25);
  QStringList points;
  for (const Point p : row.corners) {
    points << QString::number(p.x, 'g', QLocale::FloatingPointShortest) + ' ' +
                  QString::number(p.y, 'g', QLocale::FloatingPointShortest);
  }
  if (points.size() == 1) return "POINT (" + points[0] + ')';
  if (points.size() == 2) return "LINESTRING (" + points.join(',') + ')';
  return "POLYGON ((" + points.join(',') + ',' + points[0] + "))";
}

struct Survey {
  std::size_t droppedLists = 0;
  std::size_t formulas = 0;
  std::set<int> integersAsText;
};

Survey survey(const Table& table, const Destination& destination, const Limits& limits,
              Progress& progress) {
  Survey found;
  qint64 rows = 0;
  table.forEachRow([&](const Row& row) {
    progress.tick();
    if (++rows > limits.rows && limits.rows > 0) {
      fail(tr("%1 has more than the %2 rows that a spreadsheet holds. Write a GeoPackage or CSV.")
               .arg(destination.parameter, QString::number(limits.rows)));
    }
    for (int i = 0; i < row.values.size(); ++i) {
      const QVariant& value = row.values.at(i);
      if (limits.integer > 0 && value.userType() == QMetaType::LongLong &&
          (value.toLongLong() > limits.integer || value.toLongLong() < -limits.integer)) {
        found.integersAsText.insert(i);
      }
      found.formulas += wouldRunAsFormula(value, destination.driver) ? 1 : 0;
      if (!isTooLong(value, limits)) continue;
      if (i == table.listField) {
        ++found.droppedLists;
      } else if (limits.textLength > 0) {
        fail(tr("A value of “%1” in %2 is longer than the %3 that %4 holds. Write a GeoPackage.")
                 .arg(table.fields.at(i).name(), destination.parameter,
                      QString::number(limits.textLength), destination.driver));
      }
    }
  });
  return found;
}

}  // namespace

FittedTable fitToFormat(const Table& table, const Destination& destination, Progress& progress) {
  const std::optional<Limits> limits = limitsOf(destination.driver);
  if (!limits) return {table};
  const Survey found = survey(table, destination, *limits, progress);
  if (found.formulas > 0) {
    progress.warn(tr("%1 text value(s) in %2 look like formulas, and were given a leading "
                     "apostrophe so that a spreadsheet keeps them as text.")
                      .arg(QString::number(found.formulas), destination.uri));
  }
  if (limits->textLength == 0) {
    progress.warn(
        tr("%1 holds no attributes. Write a GeoPackage to keep them.").arg(destination.uri));
  }

  Table fitted = table;
  fitted.fields.clear();
  for (int i = 0; i < table.fields.size() && limits->textLength != 0; ++i) {
    QgsField field = table.fields.at(i);
    if (found.integersAsText.contains(i)) {
      progress.warn(tr("“%1” is written to %2 as text, which keeps every digit.")
                        .arg(field.name(), destination.uri));
      field = compat::makeField(field.name(), QMetaType::QString);
    } else if (compat::typeOf(field) == QMetaType::LongLong &&
               destination.driver == "ESRI Shapefile") {
      field.setLength(18);  // A wider one is read back as a real number.
    }
    if (destination.driver == "ESRI Shapefile" && field.name().toUtf8().size() > 10) {
      progress.warn(tr("The field name “%1” is shortened in %2, whose format allows 10 bytes.")
                        .arg(field.name(), destination.uri));
    }
    fitted.addField(field);
  }
  const bool addsWkt =
      destination.driver == "CSV" && table.geometryType != compat::WkbType::NoGeometry;
  const int oldWkt = addsWkt ? fitted.fields.lookupField("WKT") : -1;
  if (oldWkt >= 0) fitted.fields.rename(oldWkt, fitted.unusedName("old_WKT"));
  if (addsWkt) {
    fitted.addField("WKT", QMetaType::QString, {});
    fitted.geometryType = compat::WkbType::NoGeometry;
  }
  fitted.forEachRow = [&table, found, limits, addsWkt,
                       driver = destination.driver](const RowHandler& handle) {
    table.forEachRow([&](Row row) {
      if (limits->textLength == 0) row.values.clear();
      for (int i = 0; i < row.values.size(); ++i) {
        QVariant& value = row.values[i];
        if (isTooLong(value, *limits)) value = QVariant();
        if (wouldRunAsFormula(value, driver)) value = '\'' + value.toString();
        if (found.integersAsText.contains(i) && !compat::isNull(value)) value = value.toString();
      }
      if (addsWkt) row = {QgsAttributes(row.values << wktOf(row))};
      handle(row);
    });
  };
  return {fitted, found.droppedLists};
}

}  // namespace convex_cover
