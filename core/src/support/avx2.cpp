#include "support/avx2.h"

#ifdef CONVEX_COVER_AVX2
#include <cpuid.h>
#endif

namespace convex_cover::detail {

#ifdef CONVEX_COVER_AVX2
namespace {

/// __builtin_cpu_supports needs a run-time library that not every cross-compiler has.
__attribute__((target("xsave"))) bool hasAvx2() {
  unsigned a = 0, b = 0, c = 0, d = 0;
  if (__get_cpuid(1, &a, &b, &c, &d) == 0 || (c & bit_OSXSAVE) == 0) return false;
  constexpr unsigned kSavesWideRegisters = 6;  // The system must do so when it switches threads.
  if ((_xgetbv(0) & kSavesWideRegisters) != kSavesWideRegisters) return false;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 && (b & bit_AVX2) != 0;
}

}  // namespace

bool usesAvx2 = hasAvx2();
#else
bool usesAvx2 = false;
#endif

}  // namespace convex_cover::detail
