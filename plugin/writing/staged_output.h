#pragma once

#include <map>
#include <memory>

#include "writing/destination.h"
#include "writing/table.h"

namespace convex_cover {

class TableTransaction;

/// What the outputs of one run share.
struct OutputSession {
  QgsProcessingContext& context;
  Progress& progress;

  /// The parameter that reads or writes a file, or an empty string.
  std::function<QString(const QString& path)> userOf;

  /// For each new file of several tables, the staged file that will become it.
  std::map<QString, QString> newContainers = {};
  std::map<QString, std::shared_ptr<TableTransaction>> transactions = {};
};

/// An output that is written in full, out of sight. If it goes before keep(), it leaves no trace
/// as far as its kind of destination allows.
class StagedOutput {
 public:
  virtual ~StagedOutput() = default;

  /// The slow work that is left, which changes nothing for good.
  virtual void prepare() {}

  /// Puts the output in place, and returns the string that Processing opens it by.
  virtual QString install() = 0;
  virtual void keep() {}
};

std::unique_ptr<StagedOutput> stageFile(const Table&, const Destination&, OutputSession&);
std::unique_ptr<StagedOutput> stageMemory(const Table&, const Destination&, OutputSession&);
std::unique_ptr<StagedOutput> stagePostgres(const Table&, const Destination&, OutputSession&);
std::unique_ptr<StagedOutput> stageAppend(const Table&, const Destination&, OutputSession&);

}  // namespace convex_cover
