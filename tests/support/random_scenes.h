#pragma once

#include <random>

#include "support/scene.h"
#include "support/tuning.h"

namespace convex_cover::testing {

/// Gives the same numbers with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From `low` to `high`, both included.
  int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1U)); }
  double real(double low, double high) { return low + (high - low) * 0x1p-53 * (engine_() >> 11); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[engine_() % i]);
  }

 private:
  std::mt19937_64 engine_;
};

/// CONVEX_COVER_SEED from the environment, or a fixed one. Prints it.
std::uint64_t testSeed();

/// A fifth of them under a sanitizer, which needs only to see each path.
int roundsOf(int rounds);

/// Up to `most` vertices on the whole numbers within `reach` of the centre.
Vertices gridShape(Random& random, Point centre, int reach, int most);

/// Points, segments and polygons on a grid so small that they often touch, repeat and line up.
Scene gridScene(Random& random, int mostShapes);

/// A scaling and a shift under which coordinates round, or their products underflow or overflow.
struct Distortion {
  double scale;
  Point shift;

  static Distortion random(Random& random);
  Point operator()(Point p) const { return {p.x * scale + shift.x, p.y * scale + shift.y}; }
  Scene operator()(Scene scene) const;
};

/// With no budget for any shortcut.
detail::Tuning sweepAlone();
detail::Tuning raysAlone();
detail::Tuning withTrees(detail::Tuning tuning);

/// The default, each stage alone with the default thresholds and with trees for everything, tries
/// that never turn to bridges, and one with a random budget and random thresholds.
std::vector<detail::Tuning> tunings(Random& random);

}  // namespace convex_cover::testing
