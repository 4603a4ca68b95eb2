#include "command/hosted/hosted_job.h"

#include <algorithm>
#include <cstdlib>

#include "command/command_line.h"
#include "command/hosted/encoding.h"
#include "command/hosted/hosted_input.h"
#include "command/hosted/hosted_output.h"
#include "command/interruption.h"
#include "ogr/projections.h"
#include "tools/run.h"

namespace convex_cover {
namespace {

class HostLog : public Log {
 public:
  explicit HostLog(Channel& channel) : channel_(channel) {}

  /// From now on, messages give the labels of this tool's parameters and not their names.
  void useLabelsOf(const Tool& tool) { labelled_ = &tool; }

  void inform(const std::string& message) override { send("info", message); }
  void warn(const std::string& message) override { send("warning", message); }
  void showStep(const std::string& message) override { send("step", message); }

  bool showProgress(double percent) override {
    if (percent >= shownPercent_ + 0.5) {
      shownPercent_ = percent;
      channel_.tell("progress", {{"percent", percent}});
    }
    return !interruption::isRequested();
  }

  /// A host that answers will not cancel any more.
  void noteLastStep() override {
    channel_.ask("last_step", Json::object());
    interruption::ignore();
  }

  void send(const std::string& event, const std::string& message) {
    const auto spelling = [&](const std::string& name) {
      const Parameter* parameter = labelled_ != nullptr ? labelled_->find(name) : nullptr;
      return parameter != nullptr ? "“" + parameter->label + "”" : name;
    };
    channel_.tell(event, {{"text", spell(message, spelling)}});
  }

 private:
  Channel& channel_;
  const Tool* labelled_ = nullptr;
  double shownPercent_ = 0;
};

/// Uses the operation that the user has chosen for a pair of systems, if there is one.
class HostProjections : public OgrProjections {
 public:
  explicit HostProjections(Channel& channel) : channel_(channel) {}

  Transform transform(const Crs& from, const Crs& to) const override {
    const Json choice =
        channel_.ask("chosen_operation", {{"source", encodeCrs(from)}, {"target", encodeCrs(to)}});
    return choice.is_null() ? OgrProjections::transform(from, to)
                            : transformByOperation(choice.at("operation"), choice.at("reversed"));
  }

 private:
  Channel& channel_;
};

Arguments decodeArguments(const Tool& tool, const Json& values, const Projections& projections) {
  Arguments arguments(tool);
  for (const Parameter& parameter : tool.parameters) {
    if (!values.contains(parameter.name)) continue;
    const Json& value = values[parameter.name];
    if (value.is_object()) {
      arguments.setCrs(parameter, decodeCrs(value));
    } else if (value.is_array()) {
      for (const Json& name : value) arguments.setText(parameter, name);
    } else {
      arguments.parse(parameter, value, projections);
    }
  }
  return arguments;
}

Json runForHost(const Json& job, Channel& channel, HostLog& log) {
  const auto tool = std::ranges::find(tools(), job.at("tool").get<std::string>(), &Tool::name);
  if (tool == tools().end()) fail("The plugin has changed since QGIS loaded it. Restart QGIS.");
  if (job.at("uses_labels")) log.useLabelsOf(*tool);
  startGdal(job.at("gdal_options"));
  const HostProjections projections(channel);
  Job asked(*tool);
  asked.arguments = decodeArguments(*tool, job.at("values"), projections);
  asked.threads = job.at("threads");
  for (const auto& input : job.at("inputs").items()) {
    asked.inputs[input.key()] = [&](const std::string& name, const ReadingHints& hints,
                                    Progress& progress) {
      HostedInput opened = openHostedInput(name, job["inputs"][name], hints, channel, progress);
      return OpenInput{opened.source, opened.storage};
    };
  }
  Json written = Json::object();
  for (const Json& each : job.at("outputs")) {
    const Output& output = asked.outputs.emplace_back(hostedOutput(each, channel));
    written[output.parameter] = {{"file", output.place.file}};
  }

  const auto [results, names] = runJob(asked, projections, log);
  for (const auto& [name, result] : names) {
    written[name]["result"] = result;
    if (const auto table = results.tables.find(name); table != results.tables.end()) {
      written[name]["is_empty"] = table->second.rowCount == 0;
      written[name]["fields"] = encodeFields(table->second.fields);
    }
  }
  return {{"outputs", written}, {"scalars", scalarsOf(*tool, results.scalars)}};
}

}  // namespace

void runHostedJob() {
  Channel& channel = Channel::open();
  HostLog log(channel);
  int status = EXIT_SUCCESS;
  try {
    channel.tell("done", runForHost(channel.receive(), channel, log));
  } catch (...) {
    log.send("failed", describeCurrentException());
    status = EXIT_FAILURE;
  }
  std::_Exit(status);  // Every file is closed, and the channel's threads never end.
}

}  // namespace convex_cover
