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

}  // namespace

Input fileInput(LayerAddress address) {
  return [address = std::move(address)](const std::string& parameter, const ReadingHints& hints,
                                        Progress& progress) {
    const auto source = std::make_shared<OgrSource>(parameter, address, hints, progress);
    return OpenInput{source, source->storage()};
  };
}

Outcome runJob(const Job& job, const Projections& projections, Log& log) {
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

  Results results = Run(arguments, std::move(sources), wanted, projections, progress).compute();
  auto written = outputs.write(results.tables, results.documents, progress);
  log.inform(results.summary);
  return {std::move(results), std::move(written)};
}

}  // namespace convex_cover
