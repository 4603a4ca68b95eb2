#include <convex_cover/detail/buffer.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace convex_cover::detail {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

}  // namespace

void* allocateBuffer(std::size_t bytes) {
  if (bytes < kHugePage) return ::operator new(bytes);
  void* memory = ::operator new (bytes, std::align_val_t{kHugePage});
#ifdef __linux__
  madvise(memory, bytes, MADV_HUGEPAGE);  // Only a hint, so failure changes nothing.
#endif
  return memory;
}

void freeBuffer(void* memory, std::size_t bytes) noexcept {
  if (bytes < kHugePage) return ::operator delete(memory);
#ifdef __linux__
  // The C library would keep it for the thread that allocated it, which may ask for no more.
  madvise(memory, bytes - bytes % kHugePage, MADV_DONTNEED);
#endif
  ::operator delete (memory, std::align_val_t{kHugePage});
}

}  // namespace convex_cover::detail
