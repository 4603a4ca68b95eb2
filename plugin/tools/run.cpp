#include "tools/run.h"

#include <utility>

#include "tables/coordinate_columns.h"
#include "tables/point_table.h"
#include "tools/reading/merged_layers.h"
#include "tools/reading/products.h"

namespace convex_cover {

Run::Run(Arguments given, Sources sources, std::set<std::string> wanted,
         const Projections& projections, Progress& progress)
    : arguments(std::move(given)),
      projections(projections),
      progress(progress),
      sources_(std::move(sources)),
      wanted_(std::move(wanted)) {}

Results Run::compute() {
  const Tool& tool = arguments.tool();
  const auto crsIn = [&](const std::string& name, const Crs& otherwise) {
    return tool.find(name) != nullptr && arguments.crs(name) ? arguments.crs(name) : otherwise;
  };
  for (const Parameter& parameter : tool.parameters) {
    const bool readsField = parameter.kind == Parameter::Kind::kField || parameter.hint != nullptr;
    if (readsField && parameter.source == "INPUT" && source("INPUT") == nullptr &&
        !arguments.text(parameter.name).empty()) {
      fail("{} applies to {INPUT}, which is left out. Give both, or neither.",
           named(parameter.name));
    }
  }
  for (auto& [name, source] : sources_) {
    const Crs given = source.get() == &mainSource() ? crsIn("SOURCE_CRS", {}) : Crs();
    const bool isAmongAll = !source->layerName.empty();
    Layers layers = std::exchange(source->otherLayers, {});
    layers.insert(layers.begin(), source);
    assignCrs(layers, given, projections);
    for (std::shared_ptr<Source>& layer : layers) {
      ReadingHints hints = arguments.hintsFor(name);
      if (hints.xField.empty()) std::tie(hints.xField, hints.yField) = layer->coordinateFields;
      if (layer->geometryType == kNoGeometry && productOf(*layer) != nullptr &&
          !findCoordinateColumns(*layer, hints)) {
        fail("{}, in a table with no shapes. Give the layer of shapes that that tool writes.",
             whatItHolds(*layer));
      }
      if (layer->geometryType == kNoGeometry || !hints.xField.empty()) {
        layer = pointsOfTable(layer, hints, projections, progress);
      }
    }
    source = isAmongAll ? mergeLayers(std::move(layers), *this) : layers[0];
  }
  arguments.convertLengths(crsIn("CRS", mainSource().crs));
  return tool.compute(*this);
}

Source& Run::mainSource() const {
  const std::string& standIn = arguments.tool().at("INPUT").standIn;
  Source* main = source(sources_.contains("INPUT") ? "INPUT" : standIn);
  if (main == nullptr)
    fail("There is no layer to work on. Give {INPUT}, {} or both.", named(standIn));
  return *main;
}

Source* Run::source(const std::string& parameter) const {
  const auto found = sources_.find(parameter);
  return found != sources_.end() ? found->second.get() : nullptr;
}

}  // namespace convex_cover
