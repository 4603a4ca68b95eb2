#include "ids.h"

#include <QDateTime>
#include <QJsonArray>
#include <QJsonDocument>
#include <QLocale>
#include <charconv>
#include <cmath>

#include "qgis_compat.h"

namespace convex_cover {
namespace {

Id fromReal(double value) {
  if (!std::isfinite(value)) return QString::number(value);
  if (value == std::floor(value) && std::abs(value) < 0x1p63) return static_cast<qint64>(value);
  return value;
}

void appendJson(const Id& id, QString& json) {
  if (const auto* whole = std::get_if<qint64>(&id)) {
    char digits[24];
    json += QLatin1String(digits, std::to_chars(digits, std::end(digits), *whole).ptr);
  } else if (const auto* real = std::get_if<double>(&id)) {
    json += QString::number(*real, 'g', QLocale::FloatingPointShortest);
  } else if (const auto* text = std::get_if<QString>(&id)) {
    const QByteArray array = QJsonDocument(QJsonArray{*text}).toJson(QJsonDocument::Compact);
    json += QString::fromUtf8(array.constData() + 1, array.size() - 2);
  } else {
    json += QLatin1String("null");
  }
}

}  // namespace

bool isBefore(const Id& a, const Id& b) {
  // A real is not whole or is beyond every integer, so rounding the integer decides rightly.
  if (a.index() == 1 && b.index() == 2) return static_cast<double>(get<1>(a)) <= get<2>(b);
  if (a.index() == 2 && b.index() == 1) return !isBefore(b, a);
  return a < b;
}

Id toId(const QVariant& value) {
  if (value.userType() == QMetaType::LongLong && !value.isNull()) return value.toLongLong();
  if (compat::isNull(value)) return {};
  switch (value.userType()) {
    case QMetaType::Int:
    case QMetaType::UInt:
      return value.toLongLong();
    case QMetaType::ULongLong:
      return value.toLongLong() >= 0 ? Id(value.toLongLong()) : Id(value.toString());
    case QMetaType::Float:
    case QMetaType::Double:
      return fromReal(value.toDouble());
    case QMetaType::QByteArray:
      return QString::fromLatin1(value.toByteArray().toHex());
    case QMetaType::QStringList:
    case QMetaType::QVariantList:
    case QMetaType::QVariantMap:
      return QString::fromUtf8(QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact));
    default:
      return value.toString();
  }
}

QVariant toVariant(const Id& id, QMetaType::Type type) {
  if (std::holds_alternative<std::monostate>(id)) return {};
  if (const auto* text = std::get_if<QString>(&id)) return *text;
  if (type == QMetaType::QString) return toJson(id);
  if (const auto* real = std::get_if<double>(&id)) return *real;
  const qint64 whole = std::get<qint64>(id);
  return type == QMetaType::Double ? QVariant(static_cast<double>(whole)) : QVariant(whole);
}

QMetaType::Type commonType(std::span<const Id> ids) {
  bool hasReal = false;
  bool hasLong = false;
  for (const Id& id : ids) {
    if (std::holds_alternative<QString>(id)) return QMetaType::QString;
    hasReal |= std::holds_alternative<double>(id);
    const auto* whole = std::get_if<qint64>(&id);
    hasLong |= whole != nullptr && (*whole > kExactInDouble || *whole < -kExactInDouble);
  }
  return !hasReal ? QMetaType::LongLong : hasLong ? QMetaType::QString : QMetaType::Double;
}

QString toJson(const Id& id) {
  QString json;
  appendJson(id, json);
  return json;
}

QString toJsonArray(std::span<const Id> ids) {
  QString json;
  json.reserve(24);
  json += '[';
  for (const Id& id : ids) {
    if (&id != ids.data()) json += ',';
    appendJson(id, json);
  }
  return json += ']';
}

bool appendList(const QVariant& value, std::vector<Id>& ids) {
  QVariantList items;
  if (value.userType() == QMetaType::QVariantList || value.userType() == QMetaType::QStringList) {
    items = value.toList();
  } else {
    const QJsonDocument document = QJsonDocument::fromJson(value.toString().toUtf8());
    if (!document.isArray()) return false;
    items = document.array().toVariantList();
  }
  for (const QVariant& item : items) {
    const bool isText = item.userType() == QMetaType::QString;
    ids.push_back(isText ? Id(item.toString()) : toId(item));
  }
  return true;
}

}  // namespace convex_cover
