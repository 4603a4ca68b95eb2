#include "ogr/fields.h"

#include <algorithm>
#include <array>
#include <cstdio>

#include "data/json.h"
#include "support/message.h"

namespace convex_cover {
namespace {

struct OgrType {
  FieldType type;
  OGRFieldType main;
  OGRFieldSubType sub = OFSTNone;
};

/// A subtype comes before its plain type.
constexpr std::array<OgrType, 14> kOgrTypes{{{FieldType::kBoolean, OFTInteger, OFSTBoolean},
                                             {FieldType::kInteger, OFTInteger},
                                             {FieldType::kInteger64, OFTInteger64},
                                             {FieldType::kReal, OFTReal},
                                             {FieldType::kJson, OFTString, OFSTJSON},
                                             {FieldType::kText, OFTString},
                                             {FieldType::kBinary, OFTBinary},
                                             {FieldType::kDate, OFTDate},
                                             {FieldType::kTime, OFTTime},
                                             {FieldType::kDateTime, OFTDateTime},
                                             {FieldType::kIntegerList, OFTIntegerList},
                                             {FieldType::kInteger64List, OFTInteger64List},
                                             {FieldType::kRealList, OFTRealList},
                                             {FieldType::kTextList, OFTStringList}}};

std::string readMoment(OGRFeatureH feature, int column, FieldType type) {
  int year = 0, month = 0, day = 0, hour = 0, minute = 0, zone = 0;
  float second = 0;
  OGR_F_GetFieldAsDateTimeEx(feature, column, &year, &month, &day, &hour, &minute, &second, &zone);
  std::array<char, 80> date;
  std::array<char, 80> time;
  const int milliseconds = static_cast<int>(std::lround(second * 1000.0));
  std::snprintf(date.data(), date.size(), "%04d-%02d-%02d", year, month, day);
  std::snprintf(time.data(), time.size(), "%02d:%02d:%02d.%03d", hour, minute, milliseconds / 1000,
                milliseconds % 1000);
  if (type != FieldType::kDateTime) return type == FieldType::kDate ? date.data() : time.data();
  std::string moment = std::string(date.data()) + 'T' + time.data();
  constexpr int kUtc = 100;  // Other zones count quarter hours from it; 0 and 1 are no zone.
  if (zone == kUtc || zone <= 1) return zone == kUtc ? moment + 'Z' : moment;
  const int minutes = 15 * std::abs(zone - kUtc);
  std::snprintf(time.data(), time.size(), "%c%02d:%02d", zone > kUtc ? '+' : '-', minutes / 60,
                minutes % 60);
  return moment + time.data();
}

std::string readList(OGRFeatureH feature, int column, FieldType type) {
  std::vector<Value> items;
  int count = 0;
  if (type == FieldType::kIntegerList) {
    const int* list = OGR_F_GetFieldAsIntegerList(feature, column, &count);
    for (int i = 0; i < count; ++i) items.emplace_back(std::int64_t{list[i]});
  } else if (type == FieldType::kInteger64List) {
    const GIntBig* list = OGR_F_GetFieldAsInteger64List(feature, column, &count);
    for (int i = 0; i < count; ++i) items.emplace_back(std::int64_t{list[i]});
  } else if (type == FieldType::kRealList) {
    const double* list = OGR_F_GetFieldAsDoubleList(feature, column, &count);
    items.assign(list, list + count);
  } else {
    char** item = OGR_F_GetFieldAsStringList(feature, column);
    for (; item != nullptr && *item != nullptr; ++item) items.emplace_back(*item);
  }
  return toJsonArray(items);
}

void setValue(OGRFeatureH feature, int column, FieldType type, const Value& value) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    OGR_F_SetFieldInteger64(feature, column, *integer);
  } else if (const auto* real = std::get_if<double>(&value)) {
    OGR_F_SetFieldDouble(feature, column, *real);
  } else if (const auto* text = std::get_if<std::string>(&value); text == nullptr) {
    OGR_F_SetFieldNull(feature, column);
  } else if (type == FieldType::kBinary) {
    OGR_F_SetFieldBinary(feature, column, static_cast<int>(text->size()), text->data());
  } else {
    OGR_F_SetFieldString(feature, column, text->c_str());  // It parses dates and JSON arrays.
  }
}

Field toField(OGRFieldDefnH definition) {
  const auto* const found = std::ranges::find_if(kOgrTypes, [&](const OgrType& each) {
    return each.main == OGR_Fld_GetType(definition) &&
           (each.sub == OFSTNone || each.sub == OGR_Fld_GetSubType(definition));
  });
  return {OGR_Fld_GetNameRef(definition), found != kOgrTypes.end() ? found->type : FieldType::kText,
          orEmpty(OGR_Fld_GetAlternativeNameRef(definition)), OGR_Fld_GetWidth(definition),
          OGR_Fld_GetPrecision(definition)};
}

}  // namespace

Fields fieldsOf(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  Fields fields;
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
    fields.push_back(toField(OGR_FD_GetFieldDefn(definition, i)));
  }
  return fields;
}

Strings geometryColumnsOf(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  Strings names;
  for (int i = 0; i < OGR_FD_GetGeomFieldCount(definition); ++i) {
    names.push_back(orEmpty(OGR_GFld_GetNameRef(OGR_FD_GetGeomFieldDefn(definition, i))));
  }
  return names;
}

OGRFieldType ogrTypeOf(FieldType type) {
  return std::ranges::find(kOgrTypes, type, &OgrType::type)->main;
}

bool hasDomain(OGRLayerH layer, int column) {
  return !orEmpty(OGR_Fld_GetDomainName(OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), column)))
              .empty();
}

FieldDefinition toDefinition(const Field& field) {
  FieldDefinition definition(OGR_Fld_Create(field.name.c_str(), ogrTypeOf(field.type)));
  OGR_Fld_SetSubType(definition.get(),
                     std::ranges::find(kOgrTypes, field.type, &OgrType::type)->sub);
  OGR_Fld_SetWidth(definition.get(), field.width);
  OGR_Fld_SetPrecision(definition.get(), field.precision);
  return definition;
}

void ignoreColumns(OGRLayerH layer, const std::function<bool(int)>& isNeedless,
                   bool ignoresGeometry) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  Strings ignored = ignoresGeometry ? geometryColumnsOf(layer) : Strings();
  std::ranges::replace(ignored, std::string(), std::string("OGR_GEOMETRY"));
  for (int column = 0; column < OGR_FD_GetFieldCount(definition); ++column) {
    // GDAL finds a name in any case of letters, and gives two names a meaning of its own.
    const char* name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, column));
    if (isNeedless(column) && OGR_FD_GetFieldIndex(definition, name) == column &&
        !toUpper(name).starts_with("OGR_") && OGR_FD_GetGeomFieldIndex(definition, name) < 0) {
      ignored.emplace_back(name);
    }
  }
  OGR_L_SetIgnoredFields(layer, const_cast<const char**>(CStrings(ignored).get()));
}

GeometryType toGeometryType(OGRwkbGeometryType type) {
  if (type == wkbNone) return kNoGeometry;
  if (OGR_GT_Flatten(type) == wkbUnknown) return kMixedGeometry;
  return OGR_GT_Flatten(type) + 1000 * OGR_GT_HasZ(type) + 2000 * OGR_GT_HasM(type);
}

OGRwkbGeometryType toOgrGeometryType(GeometryType type) {
  const auto flat = static_cast<OGRwkbGeometryType>(flatType(type));
  return type < 1000 ? flat : OGR_GT_SetModifier(flat, type / 1000 % 2, type / 2000);
}

void readValue(OGRFeatureH feature, int column, FieldType type, Value& value) {
  if (OGR_F_IsFieldSetAndNotNull(feature, column) == 0) {
    value = {};
  } else if (type <= FieldType::kInteger64) {
    value = std::int64_t{OGR_F_GetFieldAsInteger64(feature, column)};
  } else if (type == FieldType::kReal) {
    value = OGR_F_GetFieldAsDouble(feature, column);
  } else if (type == FieldType::kText || type == FieldType::kJson) {
    value = OGR_F_GetFieldAsString(feature, column);
  } else if (type == FieldType::kBinary) {
    int size = 0;
    const GByte* bytes = OGR_F_GetFieldAsBinary(feature, column, &size);
    value = std::string(bytes, bytes + size);
  } else {
    value = isList(type) ? readList(feature, column, type) : readMoment(feature, column, type);
  }
}

void setRow(OGRFeatureH feature, const Fields& fields, std::span<const int> columns,
            std::span<const Value> values, std::string_view wkb) {
  for (int i = 0; i < std::ssize(fields); ++i) {
    setValue(feature, columns[i], fields[i].type, values[i]);
  }
  OgrGeometry geometry = wkb.empty() ? nullptr : geometryOfWkb(wkb);
  if (!wkb.empty() && !geometry) {
    fail("GDAL does not take one of the geometries. Turn its curves or surfaces into polygons.");
  }
  if (OGR_F_GetGeomFieldCount(feature) > 0) OGR_F_SetGeometryDirectly(feature, geometry.release());
}

}  // namespace convex_cover
