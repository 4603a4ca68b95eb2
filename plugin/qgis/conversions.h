#pragma once

#include "data/crs.h"
#include "data/value.h"
#include "qgis/compat.h"

// The tools' values, fields and systems, to and from those of QGIS.
namespace convex_cover {

inline QString toQt(const std::string& text) {
  return QString::fromStdString(text);
}

Field toField(const QgsField& field);

/// JSON is held as its text. Aliases are left out: each step of a model would warn of them.
QgsFields toQgis(const Fields& fields);

/// `type` is what toField() gave for the value's field.
Value fromQt(const QVariant& value, FieldType type);
QVariant toQt(const Value& value, FieldType type);

Crs toCrs(const QgsCoordinateReferenceSystem& crs);
QgsCoordinateReferenceSystem toQgis(const Crs& crs);

}  // namespace convex_cover
