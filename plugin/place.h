#pragma once

#include <QString>
#include <filesystem>

class QgsVectorLayer;

namespace convex_cover {

inline std::filesystem::path toPath(const QString& path) {
  return path.toStdU16String();
}
inline QString toText(const std::filesystem::path& path) {
  return QString::fromStdU16String(path.u16string());
}

/// Absolute, with every link followed, even one whose target does not exist yet.
QString resolvedPath(const QString& path);

/// Where a layer is stored, in a form that can be compared however it was spelled.
struct Place {
  QString file;      ///< Or a folder. Empty for a server or for memory.
  QString database;  ///< Identifies a PostgreSQL database.
  QString table;     ///< Empty for the whole file.

  static Place ofLayer(const QgsVectorLayer& layer);
  static Place ofPostgresTable(const QString& uri);

  /// Whether writing to one could change the other.
  bool overlaps(const Place& other) const;
};

}  // namespace convex_cover
