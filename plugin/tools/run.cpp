#include "tools/run.h"

#include "tables/point_table.h"

namespace convex_cover {

Run::Run(const Arguments& arguments, Sources sources, std::set<std::string> wanted,
         const Projections& projections, Progress& progress)
    : arguments(arguments),
      projections(projections),
      progress(progress),
      sources_(std::move(sources)),
      wanted_(std::move(wanted)) {}

Results Run::compute() {
  if (const Parameter* given = arguments.tool().find("SOURCE_CRS")) {
    if (const Crs crs = arguments.crs(given->name)) source(given->source)->crs = crs;
  }
  for (auto& [name, source] : sources_) {
    ReadingHints hints = arguments.hintsFor(name);
    if (hints.xField.empty()) std::tie(hints.xField, hints.yField) = source->coordinateFields;
    if (source->geometryType == kNoGeometry || !hints.xField.empty()) {
      source = pointsOfTable(source, hints, projections, progress);
    }
  }
  return arguments.tool().compute(*this);
}

Source* Run::source(const std::string& parameter) const {
  const auto found = sources_.find(parameter);
  return found != sources_.end() ? found->second.get() : nullptr;
}

}  // namespace convex_cover
