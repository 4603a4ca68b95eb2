#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

#include "check/tuned_check.h"
#include "pairs/tuned_separators.h"
#include "pipeline/pipeline.h"
#include "support/families.h"

namespace convex_cover::testing {

/// Every option and tool, as the growth test, the space test and the benchmark run them. `check`
/// judges the true covers moved aside, `check-gap` does so with a gap, and `check-hulls` judges the
/// shapes' own hulls.
inline constexpr std::array<std::string_view, 11> kRuns{
    "plain",   "gap",        "merges", "margin",    "groups",     "box",
    "box-gap", "separators", "check",  "check-gap", "check-hulls"};

/// One of kRuns on one scene, with all that it needs made beforehand.
class PreparedRun {
 public:
  PreparedRun(std::string_view name, const Family& family, const Scene& scene)
      : name_(name), reach_(family.reach), shapes_(shapesOf(scene)) {
    if (std::ranges::count(kRuns, name) == 0) throw std::invalid_argument("no run " + name_);
    if (name.ends_with("gap")) options_.gap = family.gap;
    if (name.starts_with("box")) options_.shape = CoverShape::kBox;
    options_.recordMerges = name == "merges";
    for (std::size_t i = 0; name == "margin" && i < scene.size(); ++i) {
      margins_.push_back(family.gap / 16 * static_cast<double>(i % 3));
    }
    if (name == "margin") options_ = {.margin = family.gap / 8, .segments = 1, .margins = margins_};
    for (std::size_t i = 0; name == "groups" && i < scene.size(); ++i) groups_.push_back(i % 3);
    options_.groups = groups_;
    if (name == "separators") shapes_ = coversMovedBy(0);
    if (name == "check" || name == "check-gap") claimed_ = coversMovedBy(family.reach / 3);
    if (name == "check-hulls") claimed_ = shapesOf(scene);
  }

  /// The number of covers, separators or faults.
  std::size_t operator()(const detail::Tuning& tuning, unsigned threads = 1) const {
    if (name_ == "separators") return detail::separators(shapes_, reach_, {threads}, tuning).size();
    if (claimed_.size() == 0) {
      return detail::runPipeline(shapes_, options_, {threads}, tuning).size();
    }
    const Faults faults = detail::checkCovers(shapes_, claimed_, options_, {}, {threads}, tuning);
    return faults.meetings.size() + faults.tooClose.size() + faults.uncovered.size() +
           faults.tooLarge.size();
  }

  /// The N of the bounds, for a run that gave this result.
  double size(std::size_t result) const {
    std::size_t count = name_ == "separators" ? result : name_ == "margin" ? 4 * shapes_.size() : 0;
    for (const Shapes* shapes : {&shapes_, &claimed_}) {
      for (const detail::Ring& ring : shapes->rings()) count += ring.size;
    }
    return count;
  }

 private:
  Shapes coversMovedBy(double shift) const {
    const Covers covers = cover(shapes_, options_);
    Shapes moved;
    Vertices corners;
    for (std::size_t i = 0; i < covers.size(); ++i) {
      corners.assign(covers.corners(i).begin(), covers.corners(i).end());
      for (Point& p : corners) p.x += shift;
      moved.add(corners);
    }
    return moved;
  }

  std::string name_;
  double reach_;
  Shapes shapes_;
  Shapes claimed_;
  std::vector<std::uint32_t> groups_;
  std::vector<double> margins_;
  CoverOptions options_;
};

}  // namespace convex_cover::testing
