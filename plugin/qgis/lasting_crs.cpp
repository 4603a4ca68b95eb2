#include "qgis/lasting_crs.h"

#include <QThreadPool>
#include <future>

namespace convex_cover {

QgsCoordinateReferenceSystem lastingCrs(const QString& definition) {
  static QThreadPool* const maker = [] {
    auto* pool = new QThreadPool;
    pool->setExpiryTimeout(-1);
    return pool;
  }();
  const auto made = std::make_shared<std::promise<QgsCoordinateReferenceSystem>>();
  auto result = made->get_future();
  maker->start([made, definition] {
    const QgsCoordinateReferenceSystem crs(definition);
    // A layer makes it again, from its code or its WKT, and QGIS keeps a copy for each spelling.
    for (const QString& spelling : {crs.authid(), "WKT:" + compat::wktOf(crs)}) {
      if (crs.isValid()) QgsCoordinateReferenceSystem().createFromString(spelling);
    }
    made->set_value(crs);
  });
  return result.get();
}

}  // namespace convex_cover
