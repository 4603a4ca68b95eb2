#include "tools/reading/reading_parameters.h"

#include <algorithm>

#include "tools/catalogue.h"

namespace convex_cover {

std::vector<Parameter> withReadingParameters(std::vector<Parameter> parameters) {
  const auto rare = [](std::string ReadingHints::*hint, Parameter parameter) {
    parameter.hint = hint;
    return advanced(optional(std::move(parameter)));
  };
  parameters.insert(
      std::ranges::find(parameters, Kind::kOutput, &Parameter::kind),
      {rare(&ReadingHints::xField,
            {"X_FIELD", Kind::kField, "X field",
             "For a table of points: the column of longitudes or eastings, if its name is not a "
             "usual one."}),
       rare(&ReadingHints::yField,
            {"Y_FIELD", Kind::kField, "Y field", "The column of latitudes or northings."}),
       rare(&ReadingHints::geometryField,
            {"GEOMETRY_FIELD", Kind::kText, "Geometry column",
             "For a file with several geometry columns: the name of the one to read."}),
       rare(nullptr,
            {"SOURCE_CRS", Kind::kCrs, "CRS of the input",
             "The CRS that the input's coordinates are in, if it has none or a wrong one."}),
       rare(&ReadingHints::encoding,
            {"ENCODING", Kind::kText, "Encoding of the input",
             "The encoding of the file's text, such as CP1251, if it is not UTF-8 and the file "
             "does not say."}),
       rare(
           nullptr,
           {"ALL_LAYERS", Kind::kFlag, "Read all layers of the file",
            "If on, every layer that has geometry is read, such as each folder of a KML file. Each "
            "ID then starts with the name of its layer."})});
  return parameters;
}

Parameter fillClosedLinesParameter() {
  return optional({"FILL_CLOSED_LINES", Kind::kFlag, "Fill closed lines",
                   "If on, a line that ends where it starts is a polygon, in every input layer. "
                   "Drawings often show a building so. If off, its inside is free."});
}

}  // namespace convex_cover
