#pragma once

#include <stdexcept>

#include "job/qgis/facts.h"

// All that passes between a job and QGIS. The C++ provider implements Provider in plugin/qgis. The
// portable one gets each call as a line of JSON: see command/hosted/hosted_job.h.
namespace convex_cover::qgis {

/// QGIS could not do what was asked. The job words the error round this cause.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Feature {
  std::int64_t id = 0;
  std::string wkb;  ///< As QGIS writes it.
  std::vector<Value> values;
};

struct Reading {
  std::string parameter;
  std::vector<int> columns;
  Fields fields;          ///< Of those columns.
  std::string evaluated;  ///< If not empty, a parameter whose value follows theirs, as text.
  bool mayOmitFields = false;
};

/// A layer that only QGIS can write.
struct Writing {
  std::string parameter;
  std::string kind;  ///< "memory", "appended" to `uri`, or "postgres": a new table beside `uri`.
  Uri uri;
  std::string newTable = {};
  std::string keyColumn = {};
  Fields fields = {};
  GeometryType geometryType = kNoGeometry;
  Crs crs = {};
};

/// Nothing of it shows before install().
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void write(const Row& row) = 0;
  virtual void flush() = 0;

  /// Returns the name to open it by.
  virtual std::string install() = 0;
};

/// A PROJ string; empty if the project has chosen none.
struct Operation {
  std::string definition;
  bool isReversed = false;
};

/// The messages that it gets are plain text. All calls come from the thread of the run.
class Provider : public Log {
 public:
  virtual Uri parseUri(const std::string& provider, const std::string& text) = 0;

  /// Each gives none if QGIS cannot open it.
  virtual std::optional<LayerFacts> describeLayer(const Uri& uri) = 0;
  virtual std::optional<LayerFacts> openInput(const std::string& parameter) = 0;
  virtual void read(const Reading& reading, const std::function<void(Feature&)>& handle) = 0;
  virtual std::unique_ptr<Sink> openSink(const Writing& writing) = 0;
  virtual std::string temporaryPath(const std::string& fileName) = 0;

  /// Through QGIS's own connection, with its stored credentials.
  virtual std::vector<Strings> runSql(const std::string& connection, const std::string& sql) = 0;
  virtual Operation chosenOperation(const Crs& source, const Crs& target) = 0;

  /// The run is about to write to these.
  virtual void noteFiles(const Strings& files) = 0;
};

/// Runs the job. A std::exception that it throws is an Error, in plain text.
Reply run(const Request& request, Provider& provider);

}  // namespace convex_cover::qgis
