#pragma once

#include <ogrsf_frmts.h>

#include "progress.h"
#include "writing/destination.h"

namespace convex_cover {

/// One transaction on a file that holds several tables. Closing it uncommitted changes nothing.
class TableTransaction {
 public:
  TableTransaction(const QString& path, const Destination& destination);
  ~TableTransaction();

  /// Copies the one layer of a staged file over the destination's table.
  void replaceTable(const QString& stagedFile, const Destination& destination, Progress& progress);
  void commit();

 private:
  const Destination& destination_;
  GDALDatasetUniquePtr dataset_;
  bool isOpen_ = false;
};

/// Whether the destination's file exists and must not simply be replaced.
bool holdsOtherTables(const Destination& destination);

}  // namespace convex_cover
