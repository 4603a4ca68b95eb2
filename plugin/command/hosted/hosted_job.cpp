#include "command/hosted/hosted_job.h"

#include <cstdlib>

#include "command/command_line.h"
#include "command/hosted/channel.h"
#include "command/interruption.h"
#include "support/message.h"

namespace convex_cover {
namespace {

class HostedSink : public qgis::Sink {
 public:
  HostedSink(const qgis::Writing& writing, Channel& channel)
      : parameter_(writing.parameter), fields_(writing.fields), channel_(channel) {
    channel_.ask("open_sink", writing);
  }

  void write(const Row& row) override {
    constexpr std::size_t kBatchBytes = 1 << 19;
    const std::string_view wkb = row.anyWkb(buffer_);
    Json& cells = rows_.emplace_back(Json::array({toHex(wkb)}));
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      cells.push_back(encodeValue(row.values[i], fields_[i].type));
    }
    if ((bytes_ += wkb.size() + 32 * cells.size()) >= kBatchBytes) send();
  }

  void flush() override {
    send();
    channel_.ask("flush", parameter_);
  }

  std::string install() override { return channel_.ask("install", parameter_); }

 private:
  void send() {
    channel_.ask("write", parameter_, std::exchange(rows_, Json::array()));
    bytes_ = 0;
  }

  std::string parameter_;
  Fields fields_;
  Channel& channel_;
  Json rows_ = Json::array();
  std::size_t bytes_ = 0;
  std::string buffer_;
};

class HostedProvider : public qgis::Provider {
 public:
  explicit HostedProvider(Channel& channel) : channel_(channel) {}

  void inform(const std::string& message) override { channel_.tell("inform", message); }
  void warn(const std::string& message) override { channel_.tell("warn", message); }
  void showStep(const std::string& message) override { channel_.tell("show_step", message); }
  void noteFiles(const Strings& files) override { channel_.tell("note_files", files); }

  bool showProgress(double percent) override {
    if (percent >= shownPercent_ + 0.5) channel_.tell("show_progress", shownPercent_ = percent);
    return !interruption::isRequested();
  }

  void noteLastStep() override {
    channel_.ask("note_last_step");
    interruption::ignore();
  }

  qgis::Uri parseUri(const std::string& provider, const std::string& text) override {
    return channel_.ask("parse_uri", provider, text);
  }

  std::optional<qgis::LayerFacts> describeLayer(const qgis::Uri& uri) override {
    return channel_.ask("describe_layer", uri).get<std::optional<qgis::LayerFacts>>();
  }

  std::optional<qgis::LayerFacts> openInput(const std::string& parameter) override {
    return channel_.ask("open_input", parameter).get<std::optional<qgis::LayerFacts>>();
  }

  void read(const qgis::Reading& reading,
            const std::function<void(qgis::Feature&)>& handle) override {
    channel_.ask("read", reading);
    qgis::Feature feature;
    for (Json rows; !(rows = channel_.ask("next_rows", reading.parameter)).empty();) {
      for (const Json& row : rows) {
        feature.id = row.at(0);
        feature.wkb = decodeBytes(row.at(1));
        feature.values.clear();
        for (std::size_t i = 0; i + 2 < row.size(); ++i) {
          const FieldType type =
              i < reading.fields.size() ? reading.fields[i].type : FieldType::kText;
          feature.values.push_back(decodeValue(row[i + 2], type));
        }
        handle(feature);
      }
    }
  }

  std::unique_ptr<qgis::Sink> openSink(const qgis::Writing& writing) override {
    return std::make_unique<HostedSink>(writing, channel_);
  }

  std::string temporaryPath(const std::string& fileName) override {
    return channel_.ask("temporary_path", fileName);
  }

  std::vector<Strings> runSql(const std::string& connection, const std::string& sql) override {
    return channel_.ask("run_sql", connection, sql);
  }

  qgis::Operation chosenOperation(const Crs& source, const Crs& target) override {
    return channel_.ask("chosen_operation", source, target);
  }

 private:
  Channel& channel_;
  double shownPercent_ = 0;
};

}  // namespace

void runHostedJob() {
  Channel& channel = Channel::open();
  int status = EXIT_SUCCESS;
  try {
    startGdal(channel.receive());
    HostedProvider provider(channel);
    channel.tell("done", qgis::run(channel.receive(), provider));
  } catch (...) {
    channel.tell("failed", withNames(describeCurrentException()));
    status = EXIT_FAILURE;
  }
  std::_Exit(status);  // Every file is closed, and the channel's threads never end.
}

}  // namespace convex_cover
