#include "tools/arguments.h"

#include <algorithm>

#include "support/message.h"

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
    case Parameter::Kind::kInteger:
      if (const std::optional<double> number = parseReal(trimmed(text))) {
        return setNumber(parameter, *number);
      }
      fail("{} must be a number such as 2 or 0.5, not “{}”.", named(parameter.name), text);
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
  if (hints.xField.empty() != hints.yField.empty()) {
    fail("{X_FIELD} and {Y_FIELD} go together. Set both, or neither.");
  }
  return hints;
}

void failOnUnknownCrs(const std::string& text) {
  fail("The CRS “{}” is not known. Give one such as EPSG:3035, or leave it empty.", text);
}

}  // namespace convex_cover
