#pragma once

#include <QString>

#include "ogr/postgres.h"

namespace convex_cover {

/// Through QGIS's own connection, with its stored credentials, to the database of a layer's URI.
SqlRunner sqlRunnerOf(const QString& uri);

Place postgresPlaceOf(const QString& uri);

}  // namespace convex_cover
