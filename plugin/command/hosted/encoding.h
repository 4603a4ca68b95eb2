#pragma once

#include "command/usage.h"

// How fields, values and systems of coordinates cross the channel. Bytes go as hexadecimal, lists
// as arrays, and a real that is not finite as text.
namespace convex_cover {

Json encodeFields(const Fields& fields);
Fields decodeFields(const Json& json);

Json encodeValue(const Value& value, FieldType type);
Value decodeValue(const Json& json, FieldType type);

Json encodeCrs(const Crs& crs);
Crs decodeCrs(const Json& json);

std::string decodeBytes(const Json& json);

}  // namespace convex_cover
