#pragma once

#include <nlohmann/json.hpp>

#include "job/qgis/provider.h"

// How the types of job/qgis cross the channel. A struct is an object with the names of its members.
// Bytes go as hexadecimal, lists as arrays, and a real that is not finite as text.
namespace convex_cover {

using Json = nlohmann::json;

Json encodeValue(const Value& value, FieldType type);
Value decodeValue(const Json& json, FieldType type);
std::string decodeBytes(const Json& json);

void to_json(Json& json, const Crs& crs);
void from_json(const Json& json, Crs& crs);

// clang-format off
NLOHMANN_JSON_SERIALIZE_ENUM(FieldType, {
    {FieldType::kText, "text"}, {FieldType::kBoolean, "boolean"}, {FieldType::kInteger, "integer"},
    {FieldType::kInteger64, "integer64"}, {FieldType::kReal, "real"}, {FieldType::kBinary, "binary"},
    {FieldType::kDate, "date"}, {FieldType::kTime, "time"}, {FieldType::kDateTime, "datetime"},
    {FieldType::kJson, "json"}, {FieldType::kIntegerList, "integer_list"},
    {FieldType::kInteger64List, "integer64_list"}, {FieldType::kRealList, "real_list"},
    {FieldType::kTextList, "text_list"}})
// clang-format on
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Field, name, type, alias, width, precision)

namespace qgis {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Uri, provider, text, path, database, connection, schema, table,
                                   geometryColumn)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LayerFacts, uris, driver, subset, encoding, fields, crs,
                                   geometryType, featureCount, selection, isCountEstimated,
                                   hasShapes, isInProject, isEdited, hasDerivedFields, isCrsChosen)
/// Null is none.
inline void to_json(Json& json, const std::optional<LayerFacts>& layer) {
  json = layer ? Json(*layer) : Json();
}
inline void from_json(const Json& json, std::optional<LayerFacts>& layer) {
  if (!json.is_null()) layer = json.get<LayerFacts>();
}
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(InputFacts, text, isSelection, hasFilter, limit, layer)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(OutputFacts, text, isAppended, isForProject)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ValueFacts, texts, crs, needsFeature)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Request, tool, values, inputs, outputs, projectLayers,
                                   threadLimits, isInDesktop, isInBackground)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MapLayer, style, aliases)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Reply, outputs, scalars, layersToLoad, layersToReload)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Reading, parameter, columns, fields, evaluated, mayOmitFields)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Writing, parameter, kind, uri, newTable, keyColumn, fields,
                                   geometryType, crs)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Operation, definition, isReversed)
}  // namespace qgis

}  // namespace convex_cover
