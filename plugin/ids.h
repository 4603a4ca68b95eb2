#pragma once

#include <QString>
#include <QVariant>
#include <span>
#include <variant>
#include <vector>

namespace convex_cover {

/// A double holds every whole number up to this.
inline constexpr qint64 kExactInDouble = qint64{1} << 53;

/// A source's ID. A real number that is whole is kept as an integer, so equal IDs compare equal.
using Id = std::variant<std::monostate, qint64, double, QString>;

/// NULL first, then numbers by value, then text.
bool isBefore(const Id& a, const Id& b);

Id toId(const QVariant& value);

/// As a value of a field of the given type, which commonType() gave.
QVariant toVariant(const Id& id, QMetaType::Type type);

/// The narrowest of LongLong, Double and QString that holds all of them unchanged.
QMetaType::Type commonType(std::span<const Id> ids);

QString toJson(const Id& id);
QString toJsonArray(std::span<const Id> ids);

/// Appends the items of a JSON array, or of a list. Returns false for any other value.
bool appendList(const QVariant& value, std::vector<Id>& ids);

}  // namespace convex_cover
