#include <convex_cover/detail/buffer.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace convex_cover::detail {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// From this size on, clearing a whole huge page costs less than faulting in the small ones.
constexpr std::size_t kWorthHugePage = kHugePage / 8;

}  // namespace

void* allocateBuffer(std::size_t bytes) {
  if (bytes < kWorthHugePage) return ::operator new(bytes);
  bytes += (kHugePage - bytes % kHugePage) % kHugePage;
  void* memory = ::operator new (bytes, std::align_val_t{kHugePage});
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);  // Only a hint, so failure changes nothing.
#endif
  return memory;
}

void freeBuffer(void* memory, std::size_t bytes) noexcept {
  if (bytes < kWorthHugePage) {
    ::operator delete(memory);
  } else {
    ::operator delete (memory, std::align_val_t{kHugePage});
  }
}

}  // namespace convex_cover::detail
