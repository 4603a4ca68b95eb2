#include "command/job.h"

#include "command/streams.h"
#include "ogr/projections.h"
#include "ogr/reading/ogr_source.h"
#include "ogr/writing/outputs.h"
#include "tools/run.h"

namespace convex_cover {

void startGdal(const Strings& configuration) {
  for (const std::string& option : configuration) {
    const std::size_t equals = option.find('=');
    CPLSetConfigOption(option.substr(0, equals).c_str(), option.substr(equals + 1).c_str());
  }
  // Whatever matters is caught where it happens, and told in words of our own.
  CPLSetErrorHandler([](CPLErr, CPLErrorNum, const char*) {});
  GDALAllRegister();
}

Outcome runJob(Job job, Log& log) {
  const Tool& tool = *job.tool;
  const OgrProjections projections;
  Arguments arguments(tool);
  for (const auto& [name, text] : job.values) arguments.parse(*tool.find(name), text, projections);

  Progress progress(log, job.threads);
  Streams streams;
  Outputs outputs;
  Sources sources;
  for (const Parameter* parameter : tool.ofKind(Parameter::Kind::kSource)) {
    const auto address = job.inputs.find(parameter->name);
    if (address == job.inputs.end()) continue;
    streams.redirect(address->second);
    auto source = std::make_shared<OgrSource>(parameter->name, address->second,
                                              arguments.hintsFor(*parameter), progress);
    outputs.protect(source, source->storage());
    sources[parameter->name] = std::move(source);
  }
  for (Destination& destination : job.outputs) {
    streams.redirect(destination);
    const bool isDocument = tool.find(destination.parameter)->kind == Parameter::Kind::kDocument;
    outputs.add(isDocument ? documentOutput(destination) : tableOutput(destination));
  }

  const Results results =
      Run(arguments, std::move(sources), outputs.parameters(), projections, progress).compute();
  Outcome outcome{results.figures, outputs.write(results.tables, results.documents, progress)};
  streams.flush();
  log.inform(results.summary);
  return outcome;
}

}  // namespace convex_cover
