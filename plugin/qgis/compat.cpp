#include "qgis/compat.h"

// In QGIS 3.44 this header switches off GDAL's C++ interface, so no other file may include it.
#include <qgsogrproviderutils.h>

namespace convex_cover::compat {

void forgetOpenFile(const QString& path) {
  QgsOgrProviderUtils::invalidateCachedDatasets(path);
}

}  // namespace convex_cover::compat
