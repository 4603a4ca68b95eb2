#pragma once

// AVX2 is chosen at run time, so that one binary runs on any x86-64 processor. Each function that
// uses it has a plain twin, which is all that other processors and compilers get.
#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
/// Marks a function that may be called only while usesAvx2. It does not allow fused multiply-add.
#define CONVEX_COVER_AVX2 __attribute__((target("avx2")))
#endif

namespace convex_cover::detail {

/// Whether the processor has AVX2. Tests and benchmarks clear it to run the plain twins.
extern bool usesAvx2;

}  // namespace convex_cover::detail
