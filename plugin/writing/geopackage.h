#pragma once

#include "writing/table.h"

namespace convex_cover {

/// Whether fillGeoPackage() can write the table's values and geometries.
bool canFillGeoPackage(const Table& table);

/// Writes the rows and the spatial index into an empty table that GDAL has made, straight through
/// SQLite. The file must be a scratch one: there is no journal. Throws sqlite::Error.
void fillGeoPackage(const QString& path, const QString& layer, const QString& geometryColumn,
                    const Table& table, Progress& progress);

/// Whether replacing the file would lose a table other than `layer`, or harm a program that has
/// it open.
bool isSharedGeoPackage(const QString& path, const QString& layer);

}  // namespace convex_cover
