#include "tools/arguments.h"

#include <algorithm>

#include "support/message.h"
#include "tables/length_unit.h"

namespace convex_cover {
namespace {

double parseFlag(const Parameter& parameter, const std::string& text) {
  for (const char* yes : {"true", "yes", "on", "1"}) {
    if (equalsIgnoringCase(text, yes)) return 1;
  }
  for (const char* no : {"false", "no", "off", "0"}) {
    if (equalsIgnoringCase(text, no)) return 0;
  }
  fail("{} must be YES or NO, not “{}”.", named(parameter.name), text);
}

std::string parseChoice(const Parameter& parameter, const std::string& text) {
  for (const Choice& choice : parameter.choices) {
    for (const std::string& name : {choice.token, choice.label, choice.otherSpelling}) {
      if (equalsIgnoringCase(text, name)) return choice.token;
    }
  }
  fail("{} cannot be “{}”. Choose one of: {}.", named(parameter.name), text,
       join(parameter.tokens(), ", "));
}

/// Of the text of a distance that had a unit, and is held in metres until the run's unit is known.
std::string keyOfLength(const Parameter& distance) {
  return distance.name + " as a length";
}

[[noreturn]] void failOnNumber(const Parameter& parameter, const std::string& text) {
  fail("{} must be a number such as 2 or 0.5, not “{}”.", named(parameter.name), text);
}

}  // namespace

void Arguments::setNumber(const Parameter& parameter, double number) {
  if (parameter.kind == Parameter::Kind::kDistance && !(std::isfinite(number) && number >= 0)) {
    fail("{} must be a finite distance of at least 0.", named(parameter.name));
  }
  if (parameter.kind == Parameter::Kind::kInteger &&
      !(number >= parameter.least && number <= parameter.most && number == std::floor(number))) {
    fail("{} is out of range. Give an integer from {} to {}.", named(parameter.name),
         parameter.least, parameter.most);
  }
  numbers_[parameter.name] = number;
}

void Arguments::setText(const Parameter& parameter, const std::string& text) {
  if (text.empty()) return;
  std::vector<std::string>& texts = texts_[parameter.name];
  if (parameter.kind != Parameter::Kind::kFields) texts.clear();
  texts.push_back(parameter.kind == Parameter::Kind::kChoice ? parseChoice(parameter, text) : text);
}

void Arguments::parse(const Parameter& parameter, const std::string& text,
                      const Projections& projections) {
  switch (parameter.kind) {
    case Parameter::Kind::kFlag:
      return setNumber(parameter, parseFlag(parameter, text));
    case Parameter::Kind::kDistance:
      return parseDistance(parameter, text);
    case Parameter::Kind::kPoint:
      return parsePoint(parameter, text, projections);
    case Parameter::Kind::kInteger:
      if (const std::optional<double> number = parseReal(trimmed(text))) {
        return setNumber(parameter, *number);
      }
      failOnNumber(parameter, text);
    case Parameter::Kind::kFields:
      for (const std::string& name : split(replaced(text, ";", ","), ',')) setText(parameter, name);
      return;
    case Parameter::Kind::kCrs:
      if (text.empty()) return;
      setCrs(parameter, projections.parse(text));
      if (!crs(parameter.name)) failOnUnknownCrs(text);
      return;
    default:
      setText(parameter, text);
  }
}

void Arguments::parseDistance(const Parameter& parameter, const std::string& text) {
  const auto [digits, unit] = splitUnit(text);
  const std::optional<double> metres = metresIn(unit);
  const std::optional<double> number = parseReal(metres ? digits : trimmed(text));
  if (!number) failOnNumber(parameter, text);
  setNumber(parameter, *number * metres.value_or(1));
  if (metres) texts_[keyOfLength(parameter)] = {text};
}

void Arguments::convertLengths(const Crs& crs) {
  if (tool_->find("UNITS") != nullptr && text("UNITS") == "meters") {
    metresInUnit_ = 1;
  } else if (crs && !crs.isGeographic) {
    metresInUnit_ = crs.unitSize;
  }
  for (const Parameter* distance : tool_->ofKind(Parameter::Kind::kDistance)) {
    const auto given = texts_.extract(keyOfLength(*distance));
    if (!given || number(distance->name) == 0) continue;
    if (!metresInUnit_) {
      fail("{} is {}, {}", named(distance->name), given.mapped().front(), whyNoMetres());
    }
    setNumber(*distance, number(distance->name) / *metresInUnit_);
  }
}

void Arguments::parsePoint(const Parameter& parameter, const std::string& text,
                           const Projections& projections) {
  std::string_view rest = trimmed(text);
  if (rest.empty()) return;
  if (rest.starts_with('(') && rest.ends_with(')')) rest = trimmed(rest.substr(1, rest.size() - 2));
  if (const std::size_t open = rest.find('['); open != rest.npos && rest.ends_with(']')) {
    const std::string system(trimmed(rest.substr(open + 1, rest.size() - open - 2)));
    setCrs(parameter, projections.parse(system));
    if (!system.empty() && !crs(parameter.name)) failOnUnknownCrs(system);
    rest = rest.substr(0, open);
  }
  const std::size_t comma = rest.find(',');
  const Point place{parseReal(trimmed(rest.substr(0, comma))).value_or(NAN),
                    parseReal(trimmed(rest.substr(comma + 1))).value_or(NAN)};
  if (comma == rest.npos || !isFinite(place)) {
    fail("{} must be a point such as 8.5,47.4 or 8.5,47.4 [EPSG:4326], with x first, not “{}”.",
         named(parameter.name), text);
  }
  points_[parameter.name] = place;
}

bool Arguments::has(const std::string& name) const {
  return numbers_.contains(tool_->at(name).name) || points_.contains(name);
}

std::optional<Point> Arguments::point(const std::string& name) const {
  const auto found = points_.find(tool_->at(name).name);
  return found != points_.end() ? std::optional(found->second) : std::nullopt;
}

double Arguments::number(const std::string& name) const {
  if (const auto found = numbers_.find(name); found != numbers_.end()) return found->second;
  const Value& value = tool_->at(name).byDefault;
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return static_cast<double>(*integer);
  return isNull(value) ? 0 : std::get<double>(value);
}

std::string Arguments::text(const std::string& name) const {
  const std::vector<std::string> given = texts(name);
  return given.empty() ? toText(tool_->at(name).byDefault, FieldType::kText) : given.front();
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  const auto found = texts_.find(tool_->at(name).name);
  return found != texts_.end() ? found->second : std::vector<std::string>();
}

Crs Arguments::crs(const std::string& name) const {
  const auto found = systems_.find(tool_->at(name).name);
  return found != systems_.end() ? found->second : Crs();
}

ReadingHints Arguments::hintsFor(const std::string& source) const {
  ReadingHints hints;
  for (const Parameter& parameter : tool_->parameters) {
    if (parameter.hint != nullptr && parameter.source == source) {
      hints.*parameter.hint = text(parameter.name);
    }
  }
  const auto isOn = [&](const char* name) { return tool_->find(name) != nullptr && flag(name); };
  hints.allLayers = isOn("ALL_LAYERS");
  hints.fillsClosedLines = isOn("FILL_CLOSED_LINES");
  hints.isCrsGiven = source == "INPUT" && tool_->find("SOURCE_CRS") != nullptr && crs("SOURCE_CRS");
  if (hints.xField.empty() != hints.yField.empty()) {
    fail("{X_FIELD} and {Y_FIELD} go together. Set both, or neither.");
  }
  return hints;
}

std::string whyNoMetres() {
  return say(
      "but the CRS is in degrees, or there is none. Set {UNITS} to meters, and give a layer with "
      "no CRS its own with {SOURCE_CRS}.");
}

void failOnUnknownCrs(const std::string& text) {
  fail("The CRS “{}” is not known. Give one such as EPSG:3035, or leave it empty.", text);
}

}  // namespace convex_cover
