#include "ogr/writing/transaction.h"

#include "ogr/writing/destination.h"

namespace convex_cover {

Transaction::Transaction(GDALDatasetH dataset, std::string parameter)
    : dataset_(dataset),
      parameter_(std::move(parameter)),
      connection_(sqlite::connectionOf(dataset)) {
  const GdalErrors errors;
  // Dropping a table must neither rewrite its pages nor reach other tables.
  runSql(dataset, "PRAGMA secure_delete = FAST");
  runSql(dataset, "PRAGMA foreign_keys = OFF");
  // Without the hook below, the only safe time for a write to fail is the commit.
  if (connection_ == nullptr) runSql(dataset, "PRAGMA cache_spill = OFF");
  isOpen_ = GDALDatasetStartTransaction(dataset, FALSE) == OGRERR_NONE;
  // GDAL must know of the transaction, but its own takes no lock until it writes.
  if (isOpen_) runSql(dataset, "END");
  if (isOpen_) runSql(dataset, "BEGIN EXCLUSIVE");
  if (!isOpen_ || errors.any()) {
    const std::string cause = errors.first();
    abandon();
    failWriting(parameter_, cause);
  }
  // After some errors SQLite rolls back by itself, and GDAL's next statements would each commit.
  if (connection_ != nullptr)
    sqlite3_commit_hook(
        connection_, [](void*) { return 1; }, nullptr);
}

Transaction::~Transaction() {
  if (isOpen_) abandon();
}

void Transaction::abandon() {
  const GdalErrors ignored;
  runSql(dataset_, "PRAGMA query_only = ON");
  if (isOpen_) GDALDatasetRollbackTransaction(dataset_);
  isOpen_ = false;
  // After a failed write, SQLite undoes it only at the next read.
  runSql(dataset_, "SELECT count(*) FROM sqlite_master");
}

void Transaction::flush() const {
  if (connection_ == nullptr) return;
  if (sqlite3_get_autocommit(connection_) != 0)
    failWriting(parameter_, "the transaction has failed");
  const int status = sqlite3_db_cacheflush(connection_);
  if (status != SQLITE_OK) failWriting(parameter_, sqlite3_errstr(status));
}

void Transaction::commit() {
  const GdalErrors errors;
  if (connection_ != nullptr) sqlite3_commit_hook(connection_, nullptr, nullptr);
  if (GDALDatasetCommitTransaction(dataset_) != OGRERR_NONE)
    failWriting(parameter_, errors.first());
  isOpen_ = false;
}

}  // namespace convex_cover
