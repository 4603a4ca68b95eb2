#include "command/usage.h"

#include <array>

#include "command/console_log.h"
#include "support/message.h"

namespace convex_cover {
namespace {

const char* nameOfKind(Parameter::Kind kind) {
  using enum Parameter::Kind;
  switch (kind) {
    case kSource:
      return "source";
    case kOutput:
      return "output";
    case kDocument:
      return "document";
    case kField:
      return "field";
    case kFields:
      return "fields";
    case kFlag:
      return "flag";
    case kDistance:
      return "distance";
    case kInteger:
      return "integer";
    case kChoice:
      return "choice";
    case kCrs:
      return "crs";
    case kPoint:
      return "point";
    case kText:
      break;
  }
  return "text";
}

std::string inBraces(const std::string& message) {
  return spell(message, [](const std::string& name) { return '{' + name + '}'; });
}

OrderedJson usageOfParameter(const Parameter& parameter) {
  using enum Parameter::Kind;
  OrderedJson json{{"name", parameter.name},
                   {"option", optionOf(parameter.name)},
                   {"value", parameter.kind == kFlag ? "" : placeholderOf(parameter)},
                   {"kind", nameOfKind(parameter.kind)},
                   {"label", parameter.label},
                   {"help", inBraces(parameter.help)},
                   {"optional", parameter.isOptional},
                   {"advanced", parameter.isAdvanced}};
  std::visit(
      [&]<class T>(const T& value) {
        if constexpr (!std::is_same_v<T, std::monostate>) json["default"] = value;
      },
      parameter.byDefault);
  if (parameter.kind == kFlag) json["default"] = false;
  if (parameter.kind == kInteger) json.update({{"min", parameter.least}, {"max", parameter.most}});
  if (parameter.kind == kChoice) {
    json["choices"] = parameter.tokens();
    for (const Choice& choice : parameter.choices) json["choice_labels"].push_back(choice.label);
  }
  if (parameter.kind == kField || parameter.kind == kFields || parameter.kind == kDistance) {
    json["source"] = parameter.source;
  }
  if (!parameter.addedField.empty()) json["added_field"] = parameter.addedField;
  if (!parameter.standIn.empty()) json["stand_in"] = parameter.standIn;
  if (parameter.kind == kDocument) {
    json["suffixes"] = split(parameter.suffix, ' ');
    json["suffix"] = json["suffixes"].front();
  }
  if (parameter.kind == kSource || parameter.kind == kOutput) {
    json["geometry"] = std::array{"any", "points", "lines", "polygons",
                                  "none"}[static_cast<int>(parameter.geometry)];
  }
  if (parameter.kind == kOutput) {
    json.update({{"layer", parameter.layer},
                 {"style", parameter.style},
                 {"made_by_default", parameter.offer == Parameter::Offer::kAlways}});
  }
  return json;
}

}  // namespace

std::string placeholderOf(const Parameter& parameter) {
  using enum Parameter::Kind;
  switch (parameter.kind) {
    case kSource:
    case kOutput:
    case kDocument:
      return "FILE";
    case kField:
      return "NAME";
    case kFields:
      return "NAME,...";
    case kDistance:
      return "DISTANCE";
    case kInteger:
      return "N";
    case kChoice:
      return join(parameter.tokens(), "|");
    case kCrs:
      return "CRS";
    case kPoint:
      return "X,Y";
    default:
      return "TEXT";
  }
}

OrderedJson usageOf(const Tool& tool) {
  OrderedJson json{{"name", tool.name},
                   {"title", tool.title},
                   {"summary", tool.summary},
                   {"help", OrderedJson::array()},
                   {"tags", tool.tags},
                   {"group", tool.groupName().token},
                   {"group_label", tool.groupName().label},
                   {"takes_covers", tool.takesCovers},
                   {"example", tool.example},
                   {"parameters", OrderedJson::array()},
                   {"results", OrderedJson::array()}};
  for (const std::string& paragraph : tool.help) json["help"].push_back(inBraces(paragraph));
  json["help_with_labels"] = tool.withLabels(join(tool.help, "\n"));
  for (const Parameter& each : tool.parameters) {
    json["parameters"].push_back(usageOfParameter(each));
    json["parameters"].back()["help_with_labels"] = tool.withLabels(each.help);
  }
  for (const Scalar& scalar : tool.scalars) {
    json["results"].push_back({{"name", scalar.name},
                               {"label", scalar.label},
                               {"kind", scalar.isVerdict ? "flag" : "integer"}});
  }
  return json;
}

OrderedJson scalarsOf(const Tool& tool, const std::map<std::string, std::int64_t>& scalars) {
  OrderedJson json = OrderedJson::object();
  for (const Scalar& scalar : tool.scalars) {
    const std::int64_t value = scalars.at(scalar.name);
    json[scalar.name] = scalar.isVerdict ? OrderedJson(value != 0) : OrderedJson(value);
  }
  return json;
}

}  // namespace convex_cover
