#include "job/file_job.h"

#include "ogr/postgres.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

using Kind = Parameter::Kind;

Window parseWindow(const std::string& text) {
  std::vector<double> ends;
  for (const std::string& word : split(replaced(text, ",", " "), ' ')) {
    ends.push_back(parseReal(word).value_or(NAN));
  }
  if (ends.size() != 4 || !std::isfinite(ends[0] + ends[1] + ends[2] + ends[3]) ||
      ends[0] > ends[2] || ends[1] > ends[3]) {
    fail("The box cannot be “{}”. Give four numbers, XMIN,YMIN,XMAX,YMAX, with the least first.",
         text);
  }
  return {{ends[0], ends[1]}, {ends[2], ends[3]}};
}

Destination destinationOf(const Parameter& parameter, const std::string& text,
                          const FileOptions& options, const std::string& mainDriver) {
  Destination destination = Destination::parse(parameter.name, text);
  destination.mayReplace = options.overwrites;
  if (parameter.kind == Kind::kDocument) return destination;
  const bool isMain = parameter.name == "OUTPUT";
  if (isMain && !options.outputLayer.empty()) destination.layerName = options.outputLayer;
  const bool isServer = isPostgres(destination.uri);
  if (destination.layerName.empty() && isServer) destination.layerName = parameter.layer;
  destination.namesLayer = !destination.layerName.empty();
  destination.driver = isServer ? "PostgreSQL" : driverForPath(destination.uri);
  if (!options.format.empty() && (isMain || destination.driver.empty()))
    destination.driver = options.format;
  if (isMain || equalsIgnoringCase(destination.driver, mainDriver)) {
    destination.datasetOptions = options.datasetOptions;
    destination.layerOptions = options.layerOptions;
  }
  return destination;
}

LayerAddress addressOf(const Parameter& parameter, const std::string& text,
                       const FileOptions& options) {
  LayerAddress input = LayerAddress::parse(text);
  if (parameter.name != "INPUT") return input;
  if (!options.inputLayer.empty()) input.layer = options.inputLayer;
  input.narrow(options.where);
  if (!options.box.empty()) input.window = parseWindow(options.box);
  input.openOptions.insert(input.openOptions.begin(), options.openOptions.begin(),
                           options.openOptions.end());
  return input;
}

}  // namespace

Job fileJob(const Tool& tool, const std::multimap<std::string, std::string>& texts,
            const FileOptions& options, const Redirection& redirection) {
  if (!texts.contains("INPUT") && !(options.inputLayer + options.where + options.box).empty()) {
    fail(
        "A layer name, a condition or a box applies to {INPUT}, which is left out. Give both, or "
        "neither.");
  }
  Job job(tool);
  job.threads = options.threads;
  std::string mainDriver;
  std::map<std::string, LayerAddress> inputs;
  for (const Parameter& parameter : tool.parameters) {
    for (auto [given, end] = texts.equal_range(parameter.name); given != end; ++given) {
      if (parameter.kind == Kind::kSource) {
        inputs[parameter.name] = addressOf(parameter, given->second, options);
      } else if (parameter.isWritten()) {
        Destination destination = destinationOf(parameter, given->second, options, mainDriver);
        if (parameter.name == "OUTPUT") mainDriver = destination.driver;
        if (redirection.ofOutput) redirection.ofOutput(destination);
        job.outputs.push_back(parameter.kind == Kind::kDocument ? documentOutput(destination)
                                                                : tableOutput(destination));
      } else {
        job.arguments.parse(parameter, given->second, OgrProjections());
      }
    }
  }
  for (auto& [name, address] : inputs) {  // Last, as a pipe may keep us waiting.
    if (redirection.ofInput) redirection.ofInput(address);
    job.inputs[name] = fileInput(address);
  }
  return job;
}

}  // namespace convex_cover
