#pragma once

#include <cstdint>

#include "ogr/gdal_api.h"

// The layouts of Arrow's C data interface, and GDAL's two calls that use it. They are declared here
// because the headers of an older GDAL lack them, and a bound build may meet a newer library.
extern "C" {

struct ArrowSchema {
  const char* format = {};
  const char* name = {};
  const char* metadata = {};
  std::int64_t flags = {};
  std::int64_t n_children = {};
  ArrowSchema** children = {};
  ArrowSchema* dictionary = {};
  void (*release)(ArrowSchema*) = {};
  void* private_data = {};
};

struct ArrowArray {
  std::int64_t length = {};
  std::int64_t null_count = {};
  std::int64_t offset = {};
  std::int64_t n_buffers = {};
  std::int64_t n_children = {};
  const void** buffers = {};
  ArrowArray** children = {};
  ArrowArray* dictionary = {};
  void (*release)(ArrowArray*) = {};
  void* private_data = {};
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema*);
  int (*get_next)(ArrowArrayStream*, ArrowArray*);
  const char* (*get_last_error)(ArrowArrayStream*);
  void (*release)(ArrowArrayStream*);
  void* private_data;
};

#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 6, 0)
bool OGR_L_GetArrowStream(OGRLayerH layer, ArrowArrayStream* stream, char** options);
#endif
#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 8, 0)
bool OGR_L_WriteArrowBatch(OGRLayerH layer, const ArrowSchema* schema, ArrowArray* array,
                           char** options);
#endif
}
