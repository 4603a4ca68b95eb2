// For a host that links a GDAL from before these calls. No layer of it claims to have batches.
#include "ogr/arrow/arrow_api.h"

#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 6, 0)
bool OGR_L_GetArrowStream(OGRLayerH /*layer*/, ArrowArrayStream* /*stream*/, char** /*options*/) {
  return false;
}
#endif

#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 8, 0)
bool OGR_L_WriteArrowBatch(OGRLayerH /*layer*/, const ArrowSchema* /*schema*/,
                           ArrowArray* /*array*/, char** /*options*/) {
  return false;
}
#endif
