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

std::string waysToNeedLess(const Tool& tool) {
  if (tool.find("IDS_ARE_LISTS") != nullptr)
    return say(" Then cover the parts' covers with {IDS_ARE_LISTS}.");
  return tool.find("SEGMENTS") != nullptr
             ? say(" A margin needs less memory with fewer {SEGMENTS}.")
             : "";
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
    OpenInput input = job.inputs.at(name)(name, job.arguments.hintsFor(name), progress);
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
  fail("{}{}", describeCurrentException(), waysToNeedLess(job.arguments.tool()));
} catch (const std::length_error&) {
  fail("{}{}", describeCurrentException(), waysToNeedLess(job.arguments.tool()));
}

}  // namespace convex_cover
