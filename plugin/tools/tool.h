#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "layers/table.h"

// A tool says once what it takes and gives. Every host builds its interface from that.
namespace convex_cover {

class Run;

struct Parameter {
  enum class Kind {
    kSource,    ///< A layer to read.
    kOutput,    ///< A table to write.
    kDocument,  ///< A text file to write.
    kField,     ///< Of the main input.
    kFields,    ///< Any number of them.
    kFlag,      ///< False unless given.
    kDistance,  ///< Finite, and at least 0.
    kWhole,     ///< From `least` to `most`.
    kChoice,    ///< One of `choices`.
    kCrs,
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
  std::vector<std::string> choices = {};
  Geometry geometry = Geometry::kAny;

  // Of an output:
  std::string layer = {};  ///< Its name where nothing else names it.
  std::string style = {};  ///< A file in resources/styles.
  Offer offer = Offer::kOnRequest;
  std::string suffix = {};  ///< Of a document's file, without the dot.
};

/// A number or a verdict that a run gives besides its tables.
struct Figure {
  std::string name;
  std::string label;
  bool isVerdict = false;  ///< True or false; the command exits with 2 if it is false.
};

struct Results {
  Tables tables;  ///< At least those that are wanted. They own what they need.
  Documents documents = {};
  std::map<std::string, std::int64_t> figures = {};
  std::string summary;  ///< For the log, once all is written.
};

struct Tool {
  std::string name;
  std::string title;
  std::string summary;
  std::vector<std::string> help;  ///< Paragraphs, as messages: see message.h.
  std::vector<std::string> tags;
  std::string example;  ///< The arguments of a command.

  /// The first is the main input, INPUT. The first output is the main one, OUTPUT.
  std::vector<Parameter> parameters;
  std::vector<Figure> figures;
  Results (*compute)(Run& run);

  /// Null if there is none.
  const Parameter* find(const std::string& parameter) const;
  std::vector<const Parameter*> ofKind(Parameter::Kind kind) const;
};

/// All of them, the main one first.
const std::vector<Tool>& tools();

}  // namespace convex_cover
