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
  /// A point is "x,y" or "x,y [CRS]". A distance may have a unit, such as "5 NM".
  void parse(const Parameter& parameter, const std::string& text, const Projections& projections);

  /// Brings each distance that has a unit to that of the run, which works in `crs`. Run does so
  /// before a tool sees them.
  void convertLengths(const Crs& crs);

  /// The metres in a distance of 1. Nothing if the run is in degrees, or its unit is not known.
  std::optional<double> metresInUnit() const { return metresInUnit_; }

  const Tool& tool() const { return *tool_; }

  /// Whether an optional number or point was given.
  bool has(const std::string& name) const;
  double number(const std::string& name) const;
  bool flag(const std::string& name) const { return number(name) != 0; }
  std::string text(const std::string& name) const;
  std::vector<std::string> texts(const std::string& name) const;
  Crs crs(const std::string& name) const;

  /// As it was given. crs() has its CRS, if it names one.
  std::optional<Point> point(const std::string& name) const;

  /// How to open the layer of a source parameter.
  ReadingHints hintsFor(const std::string& source) const;

 private:
  void parseDistance(const Parameter& parameter, const std::string& text);
  void parsePoint(const Parameter& parameter, const std::string& text,
                  const Projections& projections);

  const Tool* tool_;
  std::map<std::string, double> numbers_;
  std::map<std::string, std::vector<std::string>> texts_;
  std::map<std::string, Crs> systems_;
  std::map<std::string, Point> points_;
  std::optional<double> metresInUnit_;
};

[[noreturn]] void failOnUnknownCrs(const std::string& text);

/// Ends a message about a length that cannot be brought to the unit of the run.
std::string whyNoMetres();

}  // namespace convex_cover
