#include "support/avx2.h"

namespace convex_cover::detail {

#ifdef CONVEX_COVER_AVX2
bool usesAvx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2"));
#else
bool usesAvx2 = false;
#endif

}  // namespace convex_cover::detail
