#include "tools/tool.h"

#include <algorithm>
#include <array>

#include "support/message.h"

namespace convex_cover {

Choice Tool::groupName() const {
  return std::array{Choice{"covers", "Covers and groups"},
                    Choice{"obstacles", "Obstacles and free space"},
                    Choice{"outlines", "Outlines and fences"},
                    Choice{"routes", "Routes and distances"}}[static_cast<int>(group)];
}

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

const Parameter& Tool::at(const std::string& parameter) const {
  if (const Parameter* found = find(parameter)) return *found;
  throw std::logic_error("the tool " + name + " has no parameter " + parameter);
}

std::string Tool::withLabels(const std::string& message) const {
  std::string worded = message;
  for (const Parameter* parameter : ofKind(Parameter::Kind::kChoice)) {
    const std::string start = named(parameter->name) + " to ";
    for (const Choice& choice : parameter->choices) {
      const std::string token = start + choice.token;
      const std::string label = say("{}“{}”", start, choice.label);
      for (const char* end : {" ", ".", ",", ":", ";"}) {
        worded = replaced(worded, say("{}{}", token, end), say("{}{}", label, end));
      }
    }
  }
  return spell(worded, [&](const std::string& marked) {
    const Parameter* parameter = find(marked);
    // Advice may be to run another tool.
    for (auto other = tools().begin(); parameter == nullptr && other != tools().end(); ++other) {
      parameter = other->find(marked);
    }
    return parameter != nullptr ? "“" + parameter->label + "”" : marked;
  });
}

std::vector<std::string> Parameter::tokens() const {
  std::vector<std::string> all;
  all.reserve(choices.size());
  for (const Choice& choice : choices) all.push_back(choice.token);
  return all;
}

const Tool* findTool(const std::string& name) {
  const auto found = std::ranges::find(tools(), toLower(name), &Tool::name);
  return found != tools().end() ? &*found : nullptr;
}

}  // namespace convex_cover
