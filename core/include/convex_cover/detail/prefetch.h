#pragma once

// A macro, since GCC deletes a call to a function that does nothing but prefetch.
#ifdef __GNUC__
#define CONVEX_COVER_PREFETCH(address) __builtin_prefetch(address)
#else
#define CONVEX_COVER_PREFETCH(address) static_cast<void>(address)
#endif
