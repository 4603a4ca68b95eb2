#pragma once

#include "writing/destination.h"
#include "writing/table.h"

namespace convex_cover {

/// Writes the table, in the destination's format, to a new scratch file, and makes sure that it is
/// whole. Returns the file's path, whose suffix the format may have changed.
QString writeFile(const QString& path, const Table& table, const Destination& destination,
                  const QgsProcessingContext& context, Progress& progress);

}  // namespace convex_cover
