#pragma once

#include <optional>

#include "simplify/hierarchy.h"

namespace convex_cover::detail::simplifying {

/// An area must be smaller by this factor to be worth a search, or to replace a result. So rounding
/// does not choose between equal ones.
inline constexpr double kClearGain = 1.001;

/// A way to keep a node of the hierarchy whole, which uses up some of a limit.
struct Option {
  double cost;
  std::int64_t usage;
};

/// The options of each node in turn, the cheapest first. A node with none must be split.
class Menus {
 public:
  void add(Option option) { options_.push_back(option); }
  void endNode() { starts_.push_back(options_.size()); }

  std::span<const Option> operator[](std::uint32_t node) const {
    return {options_.data() + starts_[node], options_.data() + starts_[node + 1]};
  }

 private:
  std::vector<Option> options_;
  std::vector<std::size_t> starts_ = {0};
};

struct Cut {
  struct Entry {
    std::uint32_t node;
    Option option;
  };

  std::vector<Entry> entries = {};
  Option total = {0, 0};
  double price = 0;  ///< About what one more of the limit would save.
};

/// A cut of nearly the least cost whose usage is within the limit, if there is any. It takes a
/// bounded number of passes over the menus.
std::optional<Cut> cheapestCut(const Hierarchy& tree, const Menus& menus, std::int64_t limit,
                               ThreadTeam& team);

/// Splits nodes, the greatest saving first, while there is room. Needs one option for each node.
void fillCut(const Hierarchy& tree, const Menus& menus, std::int64_t limit, Cut& cut);

}  // namespace convex_cover::detail::simplifying
