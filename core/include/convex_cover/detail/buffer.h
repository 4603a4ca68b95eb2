#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace convex_cover::detail {

/// Large requests get huge pages where the system offers them, which makes first touch and random
/// access several times cheaper.
void* allocateBuffer(std::size_t bytes);
void freeBuffer(void* memory, std::size_t bytes) noexcept;

template <class T>
struct BufferAllocator {
  using value_type = T;

  BufferAllocator() = default;
  template <class U>
  BufferAllocator(const BufferAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocateBuffer(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { freeBuffer(memory, count * sizeof(T)); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  friend bool operator==(BufferAllocator /*a*/, BufferAllocator /*b*/) { return true; }
};

/// A vector for bulk data: resize(n) leaves plain values uninitialised.
template <class T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace convex_cover::detail
