// Counts the bytes that are allocated at once. Everything runs on one thread.
#include <gtest/gtest.h>

#include <cstdlib>

#include "core/stage_fixture.h"
#include "support/runs.h"

namespace {

constexpr std::size_t kHeader = alignof(std::max_align_t);
constexpr std::size_t kHeaderWords = kHeader / sizeof(std::size_t);
std::size_t liveBytes = 0;
std::size_t peakBytes = 0;

}  // namespace

void* operator new(std::size_t bytes) {
  auto* block = static_cast<std::size_t*>(std::malloc(kHeader + bytes));
  if (block == nullptr) throw std::bad_alloc();
  liveBytes += * block = bytes;
  peakBytes = std::max(peakBytes, liveBytes);
  return block + kHeaderWords;
}

void operator delete(void* memory) noexcept {
  if (memory == nullptr) return;
  auto* block = static_cast<std::size_t*>(memory) - kHeaderWords;
  liveBytes -= *block;
  std::free(block);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  operator delete(memory);
}

// These stand in for the library's, which round up to whole huge pages.
namespace convex_cover::detail {

void* allocateBuffer(std::size_t bytes) {
  return operator new(bytes);
}

void freeBuffer(void* memory, std::size_t /*bytes*/) noexcept {
  operator delete(memory);
}

}  // namespace convex_cover::detail

namespace convex_cover::testing {
namespace {

TEST(Space, EveryRunTakesAConstantForEachCorner) {
  constexpr std::size_t kShapes = 10000;
  constexpr double kBytesPerCorner = 500;
  constexpr double kUnfilledBlocks = 3 << 21;
  for (const Family& family : families()) {
    const Scene scene = familyScene(family.name, "plain", kShapes);
    for (const std::string_view name : kRuns) {
      const PreparedRun run(name, family, scene);
      for (const detail::Tuning& tuning : {detail::Tuning(), withTrees(sweepAlone())}) {
        const std::size_t before = peakBytes = liveBytes;
        const double size = run.size(run(tuning));
        EXPECT_LE(peakBytes - before, kBytesPerCorner * size + kUnfilledBlocks)
            << family.name << ' ' << name;
      }
    }
  }
}

TEST(Space, CoversMadeInPlaceLetGoOfMergedShapes) {
  const Scene scene = familyScene("town", "plain", 100000);
  const auto bytesOf = [&](auto makeCovers) {
    const std::size_t before = liveBytes;
    const Covers covers = makeCovers(shapesOf(scene), CoverOptions(), Execution{1});
    return liveBytes - before;
  };
  EXPECT_LT(bytesOf(coverInPlace), 0.9 * bytesOf(cover));
}

// Every corner stays on its hull, and is on the lighter side at every level.
TEST(Space, MergingInPairsOfPairsKeepsOneCopyOfEachCorner) {
  constexpr std::uint32_t kAtoms = 4096;
  Scene parabola;
  for (double x = 0; x < kAtoms; ++x) parabola.push_back({{x, x * x}});
  for (const std::size_t flatChain : {0, 128}) {
    Started started(parabola, flatChain);
    const std::size_t before = liveBytes;
    for (std::uint32_t width = 1; width < kAtoms; width *= 2) {
      for (std::uint32_t i = 0; i < kAtoms; i += 2 * width) started.partition.merge(i, i + width);
      EXPECT_LE(liveBytes - before, 240 * kAtoms) << flatChain << ' ' << width;
    }
  }
}

}  // namespace
}  // namespace convex_cover::testing
