#pragma once

#include <map>
#include <set>

#include "data/source.h"
#include "data/table.h"
#include "ogr/writing/destination.h"

namespace convex_cover {

class DatabaseFile;
class Outputs;

/// What the outputs of one run share while they are written.
struct OutputSession {
  const Tables& tables;
  const Documents& documents;
  Progress& progress;
  Outputs& outputs;
  std::vector<std::shared_ptr<DatabaseFile>> databases = {};
};

/// An output that is written in full, out of sight. If it goes before keep(), it leaves no trace
/// as far as its kind of destination allows.
class StagedOutput {
 public:
  virtual ~StagedOutput() = default;

  /// The slow work that is left once all are staged, which changes nothing for good.
  virtual void prepare() {}

  /// Whether install() is undone if keep() does not follow.
  virtual bool isUndoable() const { return false; }

  /// Puts the output in place, and returns the name to open it by.
  virtual std::string install() = 0;
  virtual void keep() {}
};

struct Output {
  std::string parameter;
  Place place;
  std::function<std::unique_ptr<StagedOutput>(OutputSession&)> stage;
  bool replaces = true;  ///< Or else it appends.

  /// The fields of the data that it would replace, if the place does not have them.
  std::function<std::optional<Strings>()> oldFields = {};
  HandoverOf handover = {};  ///< Empty if it keeps coordinates as they are.
};

/// A table, to a file or to PostgreSQL. Fails for a place that cannot be written safely.
Output tableOutput(Destination destination);
Output documentOutput(Destination destination);

/// The one way to write results: all are written out of sight, checked, and only then put in place.
class Outputs {
 public:
  /// Notes an input, so that no output overwrites it. Call it for all before add().
  void protect(const std::string& input, const Places& storage);

  /// Fails if it would overwrite an input or another output.
  void add(Output output);

  /// The parameter that reads or writes the place, or an empty string.
  std::string userOf(const Place& place) const;

  /// Takes a further file for an output, or fails if another parameter uses it.
  void claim(const std::string& parameter, const std::string& path);

  /// Takes the progress bar to its end. Returns the name to open each output by.
  std::map<std::string, std::string> write(const Tables& tables, const Documents& documents,
                                           Progress& progress);

 private:
  void requireProof(const Output& output, const Tables& tables) const;

  std::vector<std::pair<std::string, Place>> claims_;
  std::string opaqueInput_;
  std::vector<Output> outputs_;
};

}  // namespace convex_cover
