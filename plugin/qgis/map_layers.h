#pragma once

#include "qgis/output_request.h"

// What the user sees of the outputs.
namespace convex_cover {

/// Has Processing add the layer to the project, with its style and its fields' aliases.
void loadOnCompletion(const QString& layer, const OutputRequest& request, const Fields& fields,
                      QgsProcessingContext& context);

/// Makes QGIS read the place afresh, in the project's layers too. On any thread.
void reloadLayersAt(const Place& place, const QString& result, QgsProject* project);

}  // namespace convex_cover
