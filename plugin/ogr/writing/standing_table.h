#pragma once

#include "data/table.h"
#include "ogr/writing/destination.h"

// A table in a GeoPackage or SQLite file that its user has built on. It stands, and only its rows
// are replaced.
namespace convex_cover {

/// As a literal of SQLite's.
std::string quotedText(const std::string& text);

/// `rows` is what follows FROM in a query.
bool hasRows(GDALDatasetH dataset, const std::string& rows);

/// Whether dropping the table would lose or break more than its rows and columns: an index, a
/// trigger, a constraint, a default, a view, or what a GeoPackage says about it.
bool isBuiltOn(GDALDatasetH dataset, const std::string& table);

/// Replaces the layer's rows within the dataset's transaction, and adds the columns that it lacks.
/// The table has been fitted to the format. Fails if the layer cannot hold it as it is.
void refillLayer(GDALDatasetH dataset, OGRLayerH layer, Table table, const Destination& destination,
                 Progress& progress);

}  // namespace convex_cover
