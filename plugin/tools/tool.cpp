#include "tools/tool.h"

#include <algorithm>

#include "tools/catalogue.h"

namespace convex_cover {

const Parameter* Tool::find(const std::string& parameter) const {
  const auto found = std::ranges::find(parameters, parameter, &Parameter::name);
  return found != parameters.end() ? &*found : nullptr;
}

std::vector<const Parameter*> Tool::ofKind(Parameter::Kind kind) const {
  std::vector<const Parameter*> found;
  for (const Parameter& parameter : parameters) {
    if (parameter.kind == kind) found.push_back(&parameter);
  }
  return found;
}

const std::vector<Tool>& tools() {
  static const std::vector<Tool> all{coverTool(), simplifyTool(), separatorsTool(), checkTool()};
  return all;
}

}  // namespace convex_cover
