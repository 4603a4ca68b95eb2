#pragma once

#include <functional>
#include <memory>
#include <set>
#include <span>

#include "data/crs.h"
#include "data/value.h"
#include "geometry/geometry_type.h"
#include "support/progress.h"

namespace convex_cover {

/// One feature, valid until the next is read.
struct Record {
  std::int64_t featureId = 0;
  std::span<const unsigned char> wkb;  ///< ISO, in this machine's byte order. Empty for NULL.
  std::vector<Value> values;           ///< Of the fields asked for, in their order.
};

using RecordHandler = std::function<void(const Record&)>;

/// What a user may have to say before a file can be opened.
struct ReadingHints {
  std::string encoding = {};
  std::string xField = {};
  std::string yField = {};
  std::string geometryField = {};
  bool allLayers = false;
  bool fillsClosedLines = false;
  bool isCrsGiven = false;
};

/// An upright box, with its border. `low` is nowhere above `high`.
struct Window {
  Point low;
  Point high;

  bool holds(Point p) const {
    return low.x <= p.x && p.x <= high.x && low.y <= p.y && p.y <= high.y;
  }
};

/// A layer that a tool reads. Make it on the host's main thread; read it on any.
class Source : public std::enable_shared_from_this<Source> {
 public:
  virtual ~Source() = default;

  /// Gives every feature to `handle`, or fails: never fewer than the layer has. It may be called
  /// again, and does not repeat its warnings.
  virtual void read(const std::vector<int>& wantedFields, Progress& progress,
                    const RecordHandler& handle) = 0;

  /// How a message starts that is about one feature, such as "Feature 7".
  virtual std::string locate(std::int64_t featureId) const;

  /// The feature ID as the user knows it.
  virtual Value idOf(std::int64_t featureId) const { return featureId; }

  /// Fails if there is no such field.
  int fieldIndex(const std::string& name) const;

  /// `fault` follows "Feature 7 of INPUT", and ends with the remedy.
  [[noreturn]] void failOn(std::int64_t featureId, const std::string& fault) const;

  std::string parameter;
  Fields fields;
  Crs crs;
  GeometryType geometryType = kNoGeometry;  ///< As declared; features may differ.

  // For whoever makes points of a table's rows:
  std::pair<std::string, std::string> coordinateFields;  ///< If the table itself names them.
  std::optional<Window> window;                          ///< Only the points in it are meant.

  // If all layers of a dataset are read, the first brings the others, and the run merges them.
  std::string layerName;  ///< Empty otherwise.
  std::vector<std::shared_ptr<Source>> otherLayers;
  int mergedIdField = -1;  ///< Of merged layers: it holds each ID, after the name of its layer.

  bool isTemporary = false;  ///< It numbers its features afresh.

  /// The run has chosen another CRS for it, where its long edges must bend as they were drawn.
  bool followsEdges = false;

  /// It can be read again while the outputs are written, in the same order unless it has changed.
  bool isRepeatable = false;

 protected:
  /// Once for each field, where `reader` has rounded a decimal number to a double.
  void warnOfLostDigits(const Record& record, const std::vector<int>& wantedFields,
                        std::string_view reader, Progress& progress);

 private:
  std::set<std::string> roundedFields_;
};

/// Fails with the standard words for a source that is not whole.
[[noreturn]] void failReading(const std::string& parameter, const std::string& cause);

}  // namespace convex_cover
