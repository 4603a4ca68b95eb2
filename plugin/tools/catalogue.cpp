#include "tools/catalogue.h"

namespace convex_cover {

Parameter output(std::string name, std::string label, std::string help, OutputTraits traits) {
  return {.name = std::move(name),
          .kind = Kind::kOutput,
          .label = std::move(label),
          .help = std::move(help),
          .geometry = traits.geometry,
          .layer = std::move(traits.layer),
          .style = std::move(traits.style),
          .offer = traits.offer};
}

Parameter optionalCount(std::string name, std::string label, std::string help, std::int64_t least,
                        std::int64_t most) {
  return {.name = std::move(name),
          .kind = Kind::kInteger,
          .label = std::move(label),
          .help = std::move(help),
          .isOptional = true,
          .least = least,
          .most = most};
}

Parameter keepPartsTogetherParameter() {
  return {"KEEP_PARTS_TOGETHER", Kind::kFlag, "Keep the parts of each feature together",
          "If on, a multipart feature is one shape and lies in one cover. If off, each part is a "
          "shape of its own."};
}

Parameter unitsParameter() {
  return {.name = "UNITS",
          .kind = Kind::kChoice,
          .label = "Units of distance",
          .help =
              "The units of the CRS may be degrees or feet. For meters on the ground, a layer "
              "whose scale is off by over 1% is moved to a CRS that fits it.",
          .byDefault = "crs",
          .isOptional = true,
          .choices = {{"crs", "Units of the CRS"}, {"meters", "Meters on the ground", "metres"}}};
}

const std::vector<Tool>& tools() {
  static const std::vector<Tool> all{
      coverTool(), decomposeTool(), simplifyTool(), separatorsTool(), checkTool(),
      routeTool(), distancesTool(), cellsTool(),    outlineTool(),    fenceTool()};
  return all;
}

}  // namespace convex_cover
