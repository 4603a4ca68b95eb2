#include "support/random_scenes.h"

#include <array>
#include <cmath>
#include <cstdlib>
#include <iostream>

namespace convex_cover::testing {

std::uint64_t testSeed() {
  const char* given = std::getenv("CONVEX_COVER_SEED");
  const std::uint64_t seed = given != nullptr ? std::stoull(given) : 1912;
  std::cout << "CONVEX_COVER_SEED=" << seed << std::endl;
  return seed;
}

int roundsOf(int rounds) {
  return std::getenv("CONVEX_COVER_SANITIZED") != nullptr ? (rounds + 4) / 5 : rounds;
}

Vertices gridShape(Random& random, Point centre, int reach, int most) {
  Vertices vertices(random.integer(1, most));
  for (Point& p : vertices) {
    p = {centre.x + random.integer(-reach, reach), centre.y + random.integer(-reach, reach)};
  }
  return vertices;
}

Scene gridScene(Random& random, int mostShapes) {
  Scene scene(random.integer(1, mostShapes));
  const int size = random.integer(1, 2 + static_cast<int>(3 * std::sqrt(scene.size())));
  const int mostVertices = random.integer(2, 5);
  for (Vertices& shape : scene) {
    const Point centre{1.0 * random.integer(-size, size), 1.0 * random.integer(-size, size)};
    const bool isLong = random.integer(0, 7) == 0;
    shape =
        gridShape(random, centre, isLong ? size : random.integer(0, 3), isLong ? 2 : mostVertices);
  }
  return scene;
}

Distortion Distortion::random(Random& random) {
  constexpr std::array<Distortion, 9> kChoices{{{0.1, {0, 0}},
                                                {0.1, {385000.3, 4843000.7}},
                                                {1.0 / 3, {-7.1, 0.2}},
                                                {1e-9, {1e6, -1e6}},
                                                {0.7, {4e15, 0.1}},
                                                {1e-170, {0, 0}},
                                                {5e-324, {0, 0}},
                                                {3e160, {1e-300, 0}},
                                                {1e306, {0, 0}}}};
  return kChoices[random.integer(0, kChoices.size() - 1)];
}

Scene Distortion::operator()(Scene scene) const {
  for (Vertices& shape : scene) {
    for (Point& p : shape) p = (*this)(p);
  }
  return scene;
}

detail::Tuning sweepAlone() {
  return {.budgetBase = 0, .budgetAtStart = 0, .budgetEarned = 0, .renewals = 0};
}

detail::Tuning raysAlone() {
  return {.budgetBase = std::int64_t{1} << 60};
}

detail::Tuning withTrees(detail::Tuning tuning) {
  tuning.smallCover = 0;
  tuning.flatChain = 0;
  tuning.shortList = 0;
  tuning.bulkCorners = 0;
  return tuning;
}

std::vector<detail::Tuning> tunings(Random& random) {
  detail::Tuning cutShort = sweepAlone();
  cutShort.budgetBase = random.integer(1, 150);
  cutShort.budgetEarned = random.integer(0, 8);
  cutShort.tileSize = random.integer(1, 40);
  cutShort.smallCover = random.integer(0, 12);
  cutShort.flatChain = random.integer(0, 5);
  cutShort.shortList = random.integer(0, 4);
  cutShort.renewals = random.integer(0, 3);
  cutShort.bulkCorners = random.integer(0, 12);
  detail::Tuning withDeepest = withTrees(sweepAlone());
  withDeepest.renewals = 1'000'000;
  return {{},          sweepAlone(), raysAlone(), withTrees(sweepAlone()), withTrees(raysAlone()),
          withDeepest, cutShort};
}

}  // namespace convex_cover::testing
