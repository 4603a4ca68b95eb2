#include "qgis/conversions.h"

#include <QDateTime>
#include <QJsonArray>
#include <QJsonDocument>
#include <algorithm>
#include <array>

#include "data/json.h"
#include "ogr/projections.h"
#include "qgis/lasting_crs.h"

namespace convex_cover {
namespace {

struct QtType {
  FieldType type;
  QMetaType::Type main;
  QMetaType::Type item = QMetaType::UnknownType;
};

/// The first entry for a FieldType is the one that it is written as.
constexpr std::array<QtType, 19> kQtTypes{
    {{FieldType::kBoolean, QMetaType::Bool},
     {FieldType::kInteger, QMetaType::Int},
     {FieldType::kInteger64, QMetaType::LongLong},
     {FieldType::kInteger64, QMetaType::UInt},
     {FieldType::kReal, QMetaType::Double},
     {FieldType::kReal, QMetaType::Float},
     {FieldType::kText, QMetaType::QString},
     {FieldType::kBinary, QMetaType::QByteArray},
     {FieldType::kDate, QMetaType::QDate},
     {FieldType::kTime, QMetaType::QTime},
     {FieldType::kDateTime, QMetaType::QDateTime},
     {FieldType::kIntegerList, QMetaType::QVariantList, QMetaType::Int},
     {FieldType::kInteger64List, QMetaType::QVariantList, QMetaType::LongLong},
     {FieldType::kRealList, QMetaType::QVariantList, QMetaType::Double},
     {FieldType::kTextList, QMetaType::QStringList, QMetaType::QString},
     {FieldType::kTextList, QMetaType::QStringList},
     {FieldType::kJson, QMetaType::QString},
     {FieldType::kJson, QMetaType::QVariantMap},
     {FieldType::kJson, QMetaType::QVariantList}}};

FieldType itemTypeOf(FieldType list) {
  return list == FieldType::kTextList      ? FieldType::kText
         : list == FieldType::kRealList    ? FieldType::kReal
         : list == FieldType::kIntegerList ? FieldType::kInteger
                                           : FieldType::kInteger64;
}

}  // namespace

Field toField(const QgsField& field) {
  const auto* const found = std::ranges::find_if(kQtTypes, [&](const QtType& each) {
    return each.main == compat::typeOf(field) &&
           (each.item == QMetaType::UnknownType ||
            static_cast<int>(each.item) == static_cast<int>(field.subType()));
  });
  return {field.name().toStdString(), found != kQtTypes.end() ? found->type : FieldType::kText,
          field.alias().toStdString(), std::max(0, field.length()), std::max(0, field.precision())};
}

QgsFields toQgis(const Fields& fields) {
  QgsFields converted;
  for (const Field& field : fields) {
    const QtType& type = *std::ranges::find(kQtTypes, field.type, &QtType::type);
    QgsField made = compat::makeField(toQt(field.name), type.main, type.item);
    made.setLength(field.width);
    made.setPrecision(field.precision);
    converted.append(made);
  }
  return converted;
}

Value fromQt(const QVariant& value, FieldType type) {
  if (compat::isNull(value)) return {};
  // An unsaved feature may hold the text of a default, such as "Autogenerate", in any field.
  bool isNumber = false;
  if (type <= FieldType::kInteger64) {
    const std::int64_t integer =
        type == FieldType::kBoolean ? value.toBool() : value.toLongLong(&isNumber);
    return isNumber || type == FieldType::kBoolean ? Value(integer) : Value();
  }
  if (type == FieldType::kReal) {
    const double real = value.toDouble(&isNumber);
    return isNumber ? Value(real) : Value();
  }
  if (type == FieldType::kBinary) return value.toByteArray().toStdString();
  const int held = value.userType();
  if (held == QMetaType::QDateTime)
    return value.toDateTime().toString(Qt::ISODateWithMs).toStdString();
  if (held == QMetaType::QTime) return value.toTime().toString(Qt::ISODateWithMs).toStdString();
  const bool isArray = held == QMetaType::QVariantList || held == QMetaType::QStringList;
  if (isArray && isList(type)) {
    std::vector<Value> items;
    for (const QVariant& item : value.toList()) items.push_back(fromQt(item, itemTypeOf(type)));
    return toJsonArray(items);
  }
  if (isArray || held == QMetaType::QVariantMap) {
    return QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact).toStdString();
  }
  return value.toString().toStdString();
}

QVariant toQt(const Value& value, FieldType type) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    if (type == FieldType::kBoolean) return *integer != 0;
    if (type == FieldType::kReal) return static_cast<double>(*integer);
    return type == FieldType::kInteger ? QVariant(static_cast<int>(*integer))
                                       : QVariant(qint64{*integer});
  }
  if (const auto* real = std::get_if<double>(&value)) return *real;
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return {};
  if (type == FieldType::kBinary) return QByteArray::fromStdString(*text);
  if (type == FieldType::kDate) return QDate::fromString(toQt(*text), Qt::ISODate);
  if (type == FieldType::kTime) return QTime::fromString(toQt(*text), Qt::ISODateWithMs);
  if (type == FieldType::kDateTime) return QDateTime::fromString(toQt(*text), Qt::ISODateWithMs);
  if (!isList(type)) return toQt(*text);
  QVariantList items;
  for (const Value& item : parseJsonArray(*text).value_or(std::vector<Value>())) {
    items << toQt(item, itemTypeOf(type));
  }
  return type == FieldType::kTextList ? QVariant(QVariant(items).toStringList()) : QVariant(items);
}

Crs toCrs(const QgsCoordinateReferenceSystem& crs) {
  if (!crs.isValid()) return {};
  Crs converted = OgrProjections().parse(compat::wktOf(crs).toStdString());
  if (converted && crs.coordinateEpoch() > 0) converted.epoch = crs.coordinateEpoch();
  return converted;
}

QgsCoordinateReferenceSystem toQgis(const Crs& crs) {
  if (!crs) return {};
  auto converted = lastingCrs(toQt("WKT:" + crs.wkt));
  if (crs.epoch > 0) converted.setCoordinateEpoch(crs.epoch);
  return converted;
}

}  // namespace convex_cover
