#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "data/source.h"
#include "data/table.h"

// A tool says once what it takes and gives. Every host builds its interface from that.
namespace convex_cover {

class Run;

struct Choice {
  std::string token;  ///< What scripts and saved models hold.
  std::string label;
  std::string otherSpelling = {};
};

struct Parameter {
  enum class Kind {
    kSource,    ///< A layer to read.
    kOutput,    ///< A table to write.
    kDocument,  ///< A text file to write.
    kField,     ///< Of `source`.
    kFields,    ///< Any number of them.
    kFlag,      ///< False unless given.
    kDistance,  ///< Finite, and at least 0.
    kInteger,   ///< From `least` to `most`.
    kChoice,    ///< One of `choices`.
    kCrs,
    kPoint,  ///< One place, perhaps with a CRS. See Workspace::point.
    kText
  };
  enum class Geometry { kAny, kPoints, kLines, kPolygons, kNone };

  /// When an optional output is made without being asked for.
  enum class Offer {
    kAlways,    ///< Wherever that costs the user nothing: in a dialog, and as a driver's layer.
    kAsLayer,   ///< Only as a driver's layer.
    kOnRequest  ///< Never: it slows the run.
  };

  std::string name;
  Kind kind;
  std::string label;
  std::string help;
  Value byDefault = {};
  /// A default is not enough for QGIS 3.22, which refuses a choice that is left out, and marks a
  /// saved model as invalid if it lacks a parameter. So choices and later additions set this too.
  bool isOptional = false;
  bool isAdvanced = false;
  std::int64_t least = 0;
  std::int64_t most = 0;
  std::vector<Choice> choices = {};
  Geometry geometry = Geometry::kAny;
  std::string source = "INPUT";  ///< The layer that a field, a distance or a hint belongs to.
  std::string ReadingHints::*hint = nullptr;  ///< What it tells the reader of that layer.
  std::string addedField =
      {};                    ///< Of a distance: the parameter whose field adds to it, by feature.
  std::string standIn = {};  ///< Of an optional INPUT: the layer that may be given without it.

  // Of an output:
  std::string layer = {};  ///< Its name where nothing else names it.
  std::string style = {};  ///< A file in resources/styles. A * is points, lines or polygons.
  Offer offer = Offer::kOnRequest;
  std::string suffix = {};  ///< Of a document's file, without the dot; then any others, spaced.

  std::vector<std::string> tokens() const;
  bool isRequired() const { return !isOptional && isNull(byDefault) && kind != Kind::kFlag; }
  bool isWritten() const { return kind == Kind::kOutput || kind == Kind::kDocument; }
};

/// A number or a verdict that a run gives besides its tables.
struct Scalar {
  std::string name;
  std::string label;
  bool isVerdict = false;  ///< True or false; the command exits with 2 if it is false.
};

struct Results {
  Tables tables;  ///< At least those that are wanted. They own what they need.
  Documents documents = {};
  std::map<std::string, std::int64_t> scalars = {};
  std::string summary;  ///< For the log, once all is written.
};

/// The job that a tool is listed under.
enum class Group { kCovers, kObstacles, kOutlines, kRoutes };

struct Tool {
  std::string name;
  std::string title;
  std::string summary;
  std::vector<std::string> help;  ///< Paragraphs, as messages: see message.h.
  std::vector<std::string> tags;
  std::string example;  ///< The arguments of a command.

  /// The first is the main input, INPUT. The first output is the main one, OUTPUT.
  std::vector<Parameter> parameters;
  std::vector<Scalar> scalars;
  Results (*compute)(Run& run);
  Group group = Group::kCovers;
  bool takesCovers = false;  ///< If INPUT is a result of ours, it keeps the IDs that it has.

  /// For QGIS's Toolbox.
  Choice groupName() const;

  /// Null if there is none.
  const Parameter* find(const std::string& parameter) const;
  /// Throws std::logic_error if there is none.
  const Parameter& at(const std::string& parameter) const;
  std::vector<const Parameter*> ofKind(Parameter::Kind kind) const;

  /// The message with each parameter under the label that a dialog shows.
  std::string withLabels(const std::string& message) const;
};

/// All of them, the main one first.
const std::vector<Tool>& tools();

/// Null if there is none.
const Tool* findTool(const std::string& name);

}  // namespace convex_cover
