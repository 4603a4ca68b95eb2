#include "command/hosted/encoding.h"

#include "data/json.h"
#include "ogr/projections.h"
#include "support/text.h"

namespace convex_cover {

Json encodeValue(const Value& value, FieldType type) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return *integer;
  if (const auto* real = std::get_if<double>(&value)) {
    return std::isfinite(*real) ? Json(*real)
                                : Json(std::isnan(*real) ? "nan" : toText(value, type));
  }
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return nullptr;
  if (!isList(type)) return type == FieldType::kBinary ? toHex(*text) : *text;
  Json items = Json::array();
  for (const Value& item : parseJsonArray(*text).value_or(std::vector<Value>())) {
    items.push_back(encodeValue(item, FieldType::kReal));
  }
  return items;
}

Value decodeValue(const Json& json, FieldType type) {
  if (json.is_null()) return {};
  if (json.is_number_integer()) return json.get<std::int64_t>();
  if (json.is_number()) return json.get<double>();
  if (json.is_array() && isList(type)) {
    const FieldType itemType = type == FieldType::kRealList ? FieldType::kReal : FieldType::kText;
    std::vector<Value> items;
    for (const Json& item : json) items.push_back(decodeValue(item, itemType));
    return toJsonArray(items);
  }
  if (type == FieldType::kReal) return parseReal(json.get<std::string>()).value_or(NAN);
  return type == FieldType::kBinary ? decodeBytes(json) : json.get<std::string>();
}

void to_json(Json& json, const Crs& crs) {
  json = {{"wkt", crs.wkt}, {"epoch", crs.epoch}};
}

void from_json(const Json& json, Crs& crs) {
  const std::string wkt = json.at("wkt");
  crs = wkt.empty() ? Crs() : OgrProjections().parse(wkt);
  if (crs && json.at("epoch") > 0) crs.epoch = json["epoch"];
}

std::string decodeBytes(const Json& json) {
  const auto& digits = json.get_ref<const std::string&>();
  const auto valueOf = [](char digit) { return (digit & 15) + (digit > '9' ? 9 : 0); };
  std::string bytes(digits.size() / 2, '\0');
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bytes[i] = static_cast<char>(16 * valueOf(digits[2 * i]) + valueOf(digits[2 * i + 1]));
  }
  return bytes;
}

}  // namespace convex_cover
