#include "command/hosted/package_jobs.h"

#include <cstdlib>

#include "command/command_line.h"
#include "command/hosted/frame_sink.h"
#include "command/hosted/frame_source.h"
#include "command/interruption.h"
#include "command/usage.h"
#include "job/file_job.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

class PackageLog : public Log {
 public:
  PackageLog(Channel& channel, Json spellings)
      : channel_(channel), spellings_(std::move(spellings)) {}

  void inform(const std::string& message) override { channel_.tell("inform", spelled(message)); }
  void warn(const std::string& message) override { channel_.tell("warn", spelled(message)); }
  void showStep(const std::string& step) override { channel_.tell("show_step", spelled(step)); }

  bool showProgress(double percent) override {
    if (Clock::now() >= nextShowing_) {
      nextShowing_ = Clock::now() + std::chrono::milliseconds(100);
      channel_.tell("show_progress", percent);
    }
    return !interruption::isRequested();
  }

  void noteLastStep() override {
    if (writesFiles) interruption::ignore();
  }

  std::string spelled(const std::string& message) const {
    return spell(message, [&](const std::string& name) { return spellings_.value(name, name); });
  }

  bool writesFiles = false;

 private:
  using Clock = std::chrono::steady_clock;

  Channel& channel_;
  Json spellings_;
  Clock::time_point nextShowing_;
};

/// Reading a CRS takes longer than a small job.
class RecentSystems {
 public:
  Crs parse(const std::string& text) {
    constexpr std::size_t kMost = 64;
    if (text.empty()) return {};
    if (known_.size() > kMost) known_.clear();
    Crs& crs = known_[text];
    if (!crs) crs = OgrProjections().parse(text);
    if (!crs) failOnUnknownCrs(text);
    return crs;
  }

 private:
  std::map<std::string, Crs> known_;
};

class PackageJobs {
 public:
  explicit PackageJobs(Channel& channel) : channel_(channel) {}

  /// Returns the scalars.
  Json run(const Json& request, PackageLog& log) {
    const Tool& tool = *findTool(request.at("tool"));
    std::multimap<std::string, std::string> texts;
    for (const Json& pair : request.at("texts")) texts.emplace(pair.at(0), pair.at(1));
    Job job = fileJob(tool, texts, {});
    job.threads = request.at("threads");
    job.keptTables = request.at("tables").get<std::set<std::string>>();
    if (request.at("keepsObstacles")) job.memory = &memory_;
    log.writesFiles = !job.outputs.empty();

    std::map<std::string, std::string> givenTexts;  // By the WKT that they come to.
    for (const auto& [parameter, frame] : request.at("frames").items()) {
      const auto source = std::make_shared<FrameSource>(parameter, frame, channel_);
      source->crs = systems_.parse(frame.at("crs"));
      if (source->crs) givenTexts[source->crs.wkt] = frame.at("crs");
      job.inputs[parameter] = [source](const auto&...) { return OpenInput{source, {}}; };
    }
    const Results results = runJob(job, OgrProjections(), log).results;
    for (const std::string& name : job.keptTables) {
      const Table& table = results.tables.at(name);
      sendTable(name, table, givenTexts.emplace(table.crs.wkt, table.crs.wkt).first->second,
                channel_);
    }
    Json scalars = Json::array();
    const OrderedJson named = scalarsOf(tool, results.scalars);
    for (const auto& [name, value] : named.items()) scalars.push_back({name, Json(value)});
    return scalars;
  }

 private:
  Channel& channel_;
  RecentSystems systems_;
  std::any memory_;
};

}  // namespace

void runPackageJobs() {
  Channel& channel = Channel::open();
  startGdal({});
  PackageJobs jobs(channel);
  try {
    while (true) {
      channel.setPulsing(false);
      const Json request = channel.receive();
      channel.setPulsing(true);
      PackageLog log(channel, request.at("spellings"));
      try {
        channel.tell("done", jobs.run(request, log));
      } catch (...) {
        channel.tell("failed", log.spelled(describeCurrentException()));
      }
    }
  } catch (const Cancelled&) {
    std::_Exit(EXIT_SUCCESS);  // Every file is closed, and the channel's threads never end.
  }
}

}  // namespace convex_cover
