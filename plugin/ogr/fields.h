#pragma once

#include <functional>

#include "data/table.h"
#include "geometry/geometry_type.h"
#include "ogr/gdal_api.h"

// Fields, values and rows, to and from OGR's.
namespace convex_cover {

struct DestroyFieldDefinition {
  void operator()(OGRFieldDefnH definition) const { OGR_Fld_Destroy(definition); }
};
using FieldDefinition = Owned<OGRFieldDefnH, DestroyFieldDefinition>;

Fields fieldsOf(OGRLayerH layer);
Strings geometryColumnsOf(OGRLayerH layer);
FieldDefinition toDefinition(const Field& field);
OGRFieldType ogrTypeOf(FieldType type);

/// Whether the driver names a list or a range of values for the column.
bool hasDomain(OGRLayerH layer, int column);

/// Tells the driver that it need not read these columns, as far as that is safe.
void ignoreColumns(OGRLayerH layer, const std::function<bool(int)>& isNeedless,
                   bool ignoresGeometry = false);

GeometryType toGeometryType(OGRwkbGeometryType type);
OGRwkbGeometryType toOgrGeometryType(GeometryType type);

/// `type` is what fieldsOf() gave for the column. It reuses the memory of `value`.
void readValue(OGRFeatureH feature, int column, FieldType type, Value& value);

/// Sets the feature's geometry, and each field in its column. Check GdalErrors.
void setRow(OGRFeatureH feature, const Fields& fields, std::span<const int> columns,
            std::span<const Value> values, std::string_view wkb);

}  // namespace convex_cover
