#pragma once

#include "tools/reading/reading_parameters.h"

// The tools, and the parameters that several of them take.
namespace convex_cover {

Tool coverTool();
Tool decomposeTool();
Tool simplifyTool();
Tool outlineTool();
Tool fenceTool();
Tool routeTool();
Tool distancesTool();
Tool cellsTool();
Tool separatorsTool();
Tool checkTool();

using Kind = Parameter::Kind;
using Geometry = Parameter::Geometry;

inline Parameter optional(Parameter parameter) {
  parameter.isOptional = true;
  return parameter;
}

inline Parameter advanced(Parameter parameter) {
  parameter.isAdvanced = true;
  return parameter;
}

inline Parameter withGeometry(Geometry geometry, Parameter parameter) {
  parameter.geometry = geometry;
  return parameter;
}

struct OutputTraits {
  Geometry geometry;
  std::string layer;
  std::string style = {};
  Parameter::Offer offer = Parameter::Offer::kAlways;
};

Parameter output(std::string name, std::string label, std::string help, OutputTraits traits);
Parameter optionalCount(std::string name, std::string label, std::string help, std::int64_t least,
                        std::int64_t most = INT32_MAX);
Parameter keepPartsTogetherParameter();
Parameter unitsParameter();

}  // namespace convex_cover
