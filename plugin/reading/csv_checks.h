#pragma once

#include <QString>

// GDAL's CSV reader turns what it cannot parse into a null geometry or drops it, and says nothing.
namespace convex_cover {

/// What in the file would lose a row, or an empty string.
QString findCsvDamage(const QString& path);

enum class UnreadWkt { kEmpty, kNotFinite, kMalformed };

/// Why the text of a WKT column gave no geometry.
UnreadWkt classifyUnreadWkt(const QString& text);

}  // namespace convex_cover
