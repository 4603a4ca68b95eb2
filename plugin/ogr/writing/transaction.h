#pragma once

#include "ogr/sqlite.h"

namespace convex_cover {

/// An exclusive transaction on a GeoPackage or SQLite file. If it goes uncommitted, the file is as
/// it was, and the dataset can change it no more.
class Transaction {
 public:
  /// Fails if another program keeps the file locked.
  Transaction(GDALDatasetH dataset, std::string parameter);
  ~Transaction();
  Transaction(const Transaction&) = delete;

  /// Writes out what is in memory, so that a full disk shows before any output is in place.
  void flush() const;
  void commit();

 private:
  void abandon();

  GDALDatasetH dataset_;
  std::string parameter_;
  sqlite3* connection_;
  bool isOpen_ = false;
};

}  // namespace convex_cover
