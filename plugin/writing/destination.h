#pragma once

#include <optional>

#include "place.h"
#include "qgis_compat.h"

namespace convex_cover {

/// What an output parameter asks for. Working it out touches nothing.
struct Destination {
  enum class Kind { kMemory, kFile, kTableInFile, kPostgres, kAppend };

  /// Nothing if an optional output was left out. Fails for a place that cannot be written safely.
  static std::optional<Destination> of(const QgsProcessingDestinationParameter* parameter,
                                       const QVariantMap& values, QgsProcessingContext& context);

  Kind kind = Kind::kFile;
  QString parameter;
  QString title;
  QString uri;  ///< As given: a path, a layer's source, or the name of a memory layer.
  QString provider = QStringLiteral("ogr");
  Place place;
  QString driver;
  QString layerName;
  QString geometryColumn;
  QgsProcessingOutputLayerDefinition definition;
};

/// Fails with the standard words for an output that could not be written.
[[noreturn]] void failWriting(const Destination& destination, const QString& cause);

}  // namespace convex_cover
