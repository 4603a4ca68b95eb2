#include "tools/catalogue.h"

#include <algorithm>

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
              "crs: the units of the CRS, which may be degrees or feet. meters: metres on the "
              "ground; a layer whose scale is off by over 1% is moved to a CRS that fits it.",
          .byDefault = "crs",
          .isOptional = true,
          .choices = {"crs", "meters"}};
}

std::vector<Parameter> withReadingParameters(std::vector<Parameter> parameters) {
  const auto rare = [](Parameter parameter) { return advanced(optional(std::move(parameter))); };
  parameters.insert(
      std::ranges::find(parameters, Kind::kOutput, &Parameter::kind),
      {rare({"X_FIELD", Kind::kField, "X field",
             "For a table of points: the column of longitudes or eastings, if its name is not a "
             "usual one."}),
       rare({"Y_FIELD", Kind::kField, "Y field", "The column of latitudes or northings."}),
       rare({"SOURCE_CRS", Kind::kCrs, "CRS of the input",
             "The CRS that the input's coordinates are in, if it has none or a wrong one."}),
       rare({"ENCODING", Kind::kText, "Encoding of the input",
             "The encoding of the file's text, such as CP1251, if it is not UTF-8 and the file "
             "does not say."})});
  return parameters;
}

}  // namespace convex_cover
