// Any bytes are refused, or give parts that lie within them and that the core accepts.
#include <convex_cover/shapes.h>

#include <cstdlib>

#include "geometry/wkb_reader.h"

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  Parts parts;
  try {
    readWkb({data, size}, parts);
  } catch (const BadGeometry&) {
    return 0;
  }
  Shapes shapes;
  for (const Part& part : parts.list) {
    if (part.firstByte >= part.endByte || part.endByte > size) std::abort();
    shapes.add(parts.verticesOf(part));
  }
  return 0;
}
