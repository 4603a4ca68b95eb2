#pragma once

#include <optional>

#include "data/value.h"

namespace convex_cover {

void appendJson(const Value& value, std::string& json);
std::string toJson(const Value& value);
std::string toJsonArray(std::span<const Value> values);

/// The items of a JSON array, of which any but NULL, numbers and strings become their JSON text.
/// Nothing if the text is no array.
std::optional<std::vector<Value>> parseJsonArray(std::string_view json);

/// Empty unless the text is an object whose member of that name is a string.
std::string jsonMember(std::string_view json, const std::string& name);

/// With sorted keys and no spaces, so that equal values are equal text. Other text is unchanged.
std::string compactJson(std::string_view json);

}  // namespace convex_cover
