#include "job/job.h"

#include <algorithm>

#include "ogr/reading/ogr_source.h"
#include "tools/run.h"

namespace convex_cover {
namespace {

/// Writing locks a file, and a host that keeps a table may be writing anywhere when it reads it.
bool staysReadable(const Places& storage, const Job& job) {
  return job.keptTables.empty() && std::ranges::none_of(job.outputs, [&](const Output& output) {
           return std::ranges::any_of(storage, [&](const Place& place) {
             return Place{place.file}.isChangedBy(output.place);
           });
         });
}

ReadingHints hintsFor(const std::string& source, const Arguments& arguments) {
  const auto isOn = [&](const char* flag) {
    return arguments.tool().find(flag) != nullptr && arguments.flag(flag);
  };
  ReadingHints hints = arguments.hintsFor(source);
  hints.allLayers = isOn("ALL_LAYERS");
  hints.fillsClosedLines = isOn("FILL_CLOSED_LINES");
  hints.isCrsGiven = source == "INPUT" && arguments.tool().find("SOURCE_CRS") != nullptr &&
                     arguments.crs("SOURCE_CRS");
  return hints;
}

}  // namespace

Input fileInput(LayerAddress address) {
  return [address = std::move(address)](const std::string& parameter, const ReadingHints& hints,
                                        Progress& progress) {
    const auto source = OgrSource::open(parameter, address, hints, progress);
    return OpenInput{source, source->storage()};
  };
}

Outcome runJob(const Job& job, const Projections& projections, Log& log) try {
  Progress progress(log, job.threads);
  Outputs outputs;
  Sources sources;
  for (const Parameter* parameter : job.arguments.tool().ofKind(Parameter::Kind::kSource)) {
    const std::string& name = parameter->name;
    if (!job.inputs.contains(name)) continue;
    OpenInput input = job.inputs.at(name)(name, hintsFor(name, job.arguments), progress);
    input.source->isRepeatable &= staysReadable(input.storage, job);
    outputs.protect(name, input.storage);
    sources[name] = std::move(input.source);
  }
  std::set<std::string> wanted = job.keptTables;
  Arguments arguments = job.arguments;
  for (const Output& output : job.outputs) {
    outputs.add(output);
    wanted.insert(output.parameter);
    // The suffix of a document may choose its format.
    const Parameter& parameter = arguments.tool().at(output.parameter);
    if (parameter.kind == Parameter::Kind::kDocument) {
      arguments.setText(parameter, output.place.file);
    }
  }

  Run run(arguments, std::move(sources), wanted, projections, progress);
  run.memory = job.memory;
  for (const Output& output : job.outputs) {
    if (output.handover) run.handovers[output.parameter] = output.handover;
  }
  Results results = Run(std::move(run)).compute();  // The sources close before anything is written.
  auto written = outputs.write(results.tables, results.documents, progress);
  log.inform(results.summary);
  return {std::move(results), std::move(written)};
} catch (const std::bad_alloc&) {
  if (&job.arguments.tool() == &tools().front()) throw;  // The usual advice is for Convex cover.
  fail(
      "Out of memory. Take a smaller part of the layer at a time, or shapes with fewer vertices.{}",
      job.arguments.tool().find("SEGMENTS") != nullptr
          ? say(" A margin needs less memory with fewer {SEGMENTS}.")
          : "");
}

}  // namespace convex_cover
