#pragma once

#include <functional>
#include <map>

#include "data/value.h"
#include "ogr/gdal_api.h"
#include "ogr/place.h"

namespace convex_cover {

/// Runs statements as one transaction and gives the rows as text, or fails with failOnRefusal().
using SqlRunner = std::function<std::vector<Strings>(const std::string& sql)>;

[[noreturn]] void failOnRefusal(const std::string& cause);

/// The dataset must outlive the result.
SqlRunner sqlRunnerOf(GDALDatasetH dataset);

/// Whether GDAL takes the name for a PostgreSQL connection.
bool isPostgres(const std::string& name);

/// With no schema, the connection's own. `table` may be a query.
Place postgresPlace(const SqlRunner& run, const std::string& schema, const std::string& table);

/// From GDAL's name for it, which may have a schema before it and a geometry column after it.
Place postgresPlaceOfLayer(const SqlRunner& run, const std::string& layer);

/// An expression that is NULL if there is no such table.
std::string relationOf(const Place& place);

/// A table of another name that is filled, and whose rows then replace the target's in one
/// transaction. It is dropped if this goes first.
class ScratchTable {
 public:
  ScratchTable(SqlRunner run, Place target);
  ~ScratchTable();
  ScratchTable(const ScratchTable&) = delete;

  const std::string& name() const { return name_; }

  /// What to call the columns beside these fields, so that they meet those of the target.
  std::string keyColumn(const Fields& fields) const;
  std::string geometryColumn(const Fields& fields, const std::string& wish) const;

  /// Fails unless it has that many rows, and the target will take them.
  void check(std::size_t rowCount);
  void replaceTarget(Progress& progress);

 private:
  /// The type of each, by its name.
  std::map<std::string, std::string> columnsOf(const std::string& table) const;
  std::string qualified(const std::string& table) const;
  void refill(const std::string& ending) const;

  SqlRunner run_;
  Place target_;
  std::string name_;
  std::size_t rowCount_ = 0;
  bool isInstalled_ = false;
};

}  // namespace convex_cover
