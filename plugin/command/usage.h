#pragma once

#include <nlohmann/json.hpp>

#include "tools/tool.h"

namespace convex_cover {

using OrderedJson = nlohmann::ordered_json;

/// What stands for the parameter's value in the help, such as FILE.
std::string placeholderOf(const Parameter& parameter);

/// The whole description. In its texts, {GAP} stands for that parameter.
OrderedJson usageOf(const Tool& tool);

/// A tool's scalars, with verdicts as true or false.
OrderedJson scalarsOf(const Tool& tool, const std::map<std::string, std::int64_t>& scalars);

}  // namespace convex_cover
