#pragma once

#include <map>

#include "data/source.h"
#include "tools/tool.h"

namespace convex_cover {

/// The checked values of a tool's parameters, other than its layers. What is not set is the
/// default. Asking for a parameter that the tool lacks throws std::logic_error.
class Arguments {
 public:
  explicit Arguments(const Tool& tool) : tool_(&tool) {}

  /// Each fails for a value that the parameter does not take. Setting fields again adds to them.
  void setNumber(const Parameter& parameter, double number);
  void setText(const Parameter& parameter, const std::string& text);
  void setCrs(const Parameter& parameter, const Crs& crs) { systems_[parameter.name] = crs; }

  /// For hosts whose values are all text. Fields are separated by commas or semicolons.
  void parse(const Parameter& parameter, const std::string& text, const Projections& projections);

  const Tool& tool() const { return *tool_; }

  /// Whether an optional number was given.
  bool has(const std::string& name) const { return numbers_.contains(tool_->at(name).name); }
  double number(const std::string& name) const;
  bool flag(const std::string& name) const { return number(name) != 0; }
  std::string text(const std::string& name) const;
  std::vector<std::string> texts(const std::string& name) const;
  Crs crs(const std::string& name) const;

  /// How to open the layer of a source parameter.
  ReadingHints hintsFor(const std::string& source) const;

 private:
  const Tool* tool_;
  std::map<std::string, double> numbers_;
  std::map<std::string, std::vector<std::string>> texts_;
  std::map<std::string, Crs> systems_;
};

[[noreturn]] void failOnUnknownCrs(const std::string& text);

}  // namespace convex_cover
