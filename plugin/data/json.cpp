#include "data/json.h"

#include <array>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "support/text.h"

namespace convex_cover {
namespace {

using Json = nlohmann::json;

std::string dumped(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Writing JSON is recursive, so deeper nesting counts as no JSON.
Json parsed(std::string_view text) {
  bool isTooDeep = false;
  const auto watchDepth = [&](int depth, Json::parse_event_t, Json&) {
    isTooDeep |= depth > 200;
    return !isTooDeep;
  };
  Json json = Json::parse(text, watchDepth, false);
  return isTooDeep ? Json(Json::value_t::discarded) : std::move(json);
}

/// A shortcut for the usual list of IDs, such as [3,14]. Nothing for any other text.
std::optional<std::vector<Value>> parseIntegers(std::string_view json) {
  if (!json.starts_with('[') || !json.ends_with(']')) return std::nullopt;
  std::vector<Value> items;
  const char* const last = &json.back();
  for (const char* at = json.data(); at != last;) {
    std::int64_t integer = 0;
    const auto [end, error] = std::from_chars(at + 1, last, integer);
    const bool isPlain = error == std::errc() && at[1] != '-' && (at[1] != '0' || end == at + 2);
    if (!isPlain || (end != last && *end != ',')) return std::nullopt;
    items.emplace_back(integer);
    at = end;
  }
  return items;
}

}  // namespace

void appendJson(const Value& value, std::string& json) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    std::array<char, 24> digits;
    json.append(digits.data(),
                std::to_chars(digits.data(), digits.data() + digits.size(), *integer).ptr);
  } else if (const auto* text = std::get_if<std::string>(&value)) {
    json += dumped(*text);
  } else {
    const auto* real = std::get_if<double>(&value);
    json += real != nullptr && std::isfinite(*real) ? shortestDigits(*real) : "null";
  }
}

std::string toJson(const Value& value) {
  std::string json;
  appendJson(value, json);
  return json;
}

std::string toJsonArray(std::span<const Value> values) {
  std::string json = "[";
  for (const Value& value : values) {
    if (&value != values.data()) json += ',';
    appendJson(value, json);
  }
  json += ']';
  return json;
}

std::optional<std::vector<Value>> parseJsonArray(std::string_view json) {
  if (auto integers = parseIntegers(json)) return integers;
  const Json array = parsed(json);
  if (!array.is_array()) return std::nullopt;
  std::vector<Value> items;
  for (const Json& item : array) {
    const bool isHuge = item.is_number_unsigned() && item.get<std::uint64_t>() > INT64_MAX;
    if (item.is_null()) {
      items.emplace_back();
    } else if (item.is_number_float()) {
      items.emplace_back(item.get<double>());
    } else if (item.is_number_integer() && !isHuge) {
      items.emplace_back(item.get<std::int64_t>());
    } else {
      items.emplace_back(item.is_string() ? item.get<std::string>() : dumped(item));
    }
  }
  return items;
}

std::string jsonMember(std::string_view json, const std::string& name) {
  const Json object = parsed(json);
  return object.contains(name) && object[name].is_string() ? object[name].get<std::string>() : "";
}

std::string compactJson(std::string_view json) {
  const Json value = parsed(json);
  return value.is_discarded() ? std::string(json) : dumped(value);
}

}  // namespace convex_cover
