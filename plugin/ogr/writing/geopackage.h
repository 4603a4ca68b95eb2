#pragma once

#include "data/table.h"
#include "ogr/sqlite.h"

namespace convex_cover {

/// Whether fillGeoPackage() can write the table: other geometries need GDAL to declare extensions.
bool canFillGeoPackage(const Table& table);

/// Writes the rows, and the spatial index if there is one, into an empty table that GDAL has made
/// and flushed, straight through SQLite and within its transaction. Returns the fields in which a
/// NaN became NULL, the one value that SQLite lacks. Throws sqlite::Error.
Strings fillGeoPackage(sqlite3* database, OGRLayerH layer, const Table& table, Progress& progress);

}  // namespace convex_cover
