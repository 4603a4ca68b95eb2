#include "simplify/hierarchy.h"

#include <algorithm>
#include <queue>
#include <tuple>

#include "simplify/closure.h"

namespace convex_cover::detail::simplifying {
namespace {

/// What each cover pays for: corners in walks round large hulls, and covers in abandoned closures.
constexpr std::size_t kWorkForEachCover = 256;

/// A merge of two covers, or of a batch.
struct Move {
  static constexpr Slot kBatch = UINT32_MAX;

  double price;   ///< As last seen, or a first guess.
  double bridge;  ///< The square of the distance between the two.
  Slot first;
  Slot second;  ///< Or kBatch, if `first` is the number of a batch.

  friend bool operator>(const Move& a, const Move& b) {
    return std::tie(a.price, a.first, a.second, a.bridge) >
           std::tie(b.price, b.first, b.second, b.bridge);
  }
};

using MoveQueue = std::priority_queue<Move, std::vector<Move>, std::greater<>>;

class Builder {
 public:
  Builder(Layout& layout, const SimplifyOptions& options, const Style& style, ThreadTeam& team)
      : layout_(layout),
        variant_(style.variant),
        strips_(style.strips),
        options_(options),
        team_(team),
        poller_(team),
        closure_(layout, team),
        covers_(layout.size()) {}

  Hierarchy build() && {
    tree_.leafCount = layout_.size();
    for (Slot slot = 0; slot < layout_.size(); ++slot) addNode(slot, 0, slot + 1);
    while (layout_.coverCount() > 1) {
      const std::size_t until = layout_.coverCount() / 2;
      startAfresh();
      while (layout_.coverCount() > until && hasMoves()) {
        poller_.tick();
        const Move move = moves_.top();
        moves_.pop();
        if (findSeeds(move)) tryMove(move);
      }
    }
    return std::move(tree_);
  }

 private:
  struct Cover {
    std::uint32_t node = 0;
    std::uint32_t name = 0;   ///< It does not depend on the order of the merges that made it.
    std::uint32_t trial = 0;  ///< The last that took it in.

    /// Its dearest merge so far. A closure that holds both covers adds at least as much area.
    Slot dearPartner = 0;
    double dearPrice = 0;
  };

  void addNode(Slot slot, double bridges, std::uint32_t name) {
    poller_.tick();
    const std::size_t first = tree_.estimates.size();
    const std::size_t fewest = options_.maxTotalCorners != kNoLimit ? 3 : options_.maxCorners;
    estimateAreas(layout_.hull(slot), layout_.scale(), options_.maxCorners, fewest,
                  tree_.estimates);
    covers_[slot] = {static_cast<std::uint32_t>(tree_.nodes.size()), name};
    tree_.nodes.push_back({UINT32_MAX, slot, bridges, first, tree_.estimates.size()});
  }

  /// Prices go stale as covers grow, so each time that half of them have gone, all are renewed.
  void startAfresh() {
    batches_.clear();
    waiting_.clear();
    credit_ = static_cast<std::int64_t>(kWorkForEachCover * layout_.coverCount());
    std::vector<Move> moves;
    std::vector<Neighbour> neighbours;
    for (const Slot slot : layout_.covers()) {
      poller_.tick();
      covers_[slot].dearPrice = 0;
      layout_.findNearest(slot, 6, neighbours);  // As many as a cover has round it, on average.
      for (const auto [bridge, other] : neighbours) {
        if (!strips_.empty() && strips_[slot] != strips_[other]) continue;
        moves.push_back({bridge, bridge, std::min(slot, other), std::max(slot, other)});
      }
    }
    // Strips count only while many covers can still merge within theirs.
    if (moves.size() <= layout_.coverCount() / 8) strips_ = {};
    const auto pairOf = [](const Move& move) {
      return std::uint64_t{move.first} << 32 | move.second;
    };
    std::ranges::stable_sort(moves, {}, pairOf);
    const auto areSame = [&](const Move& a, const Move& b) { return pairOf(a) == pairOf(b); };
    moves.erase(std::unique(moves.begin(), moves.end(), areSame), moves.end());
    for (Move& move : moves) guessPrice(move);
    moves_ = MoveQueue(std::greater(), std::move(moves));
  }

  /// The first guess looks at the pair alone.
  void guessPrice(Move& move) {
    poller_.tick();
    const Ring& a = layout_.hull(move.first);
    const Ring& b = layout_.hull(move.second);
    if (canAfford(std::max(a.size, b.size), 2, a.size + b.size)) {
      scratch_.clear();
      const double added =
          layout_.area(hullOfBoth(a, b, scratch_)) - layout_.area(a) - layout_.area(b);
      move.price = priceOf(move, std::max(0.0, added), 2);
    }
  }

  double priceOf(const Move& move, double addedArea, std::size_t covers) {
    // Points and segments in line merge for no area, however far apart.
    constexpr double kWeightOfBridge = 0.02;
    // A discount of up to a half takes a dense block whole, before merges round it have hemmed it
    // in. With no limit it would take avalanches too early.
    const double saved = static_cast<double>(covers - 1);
    return noiseOf(move) * (addedArea + kWeightOfBridge * move.bridge) /
           (saved * std::min(std::sqrt(std::sqrt(saved)), 2.0));
  }

  /// A factor from 1 to 6 that depends on the variant and the two covers alone.
  double noiseOf(const Move& move) {
    constexpr std::size_t kFewCovers = 64;
    if (variant_ == 0 || layout_.coverCount() > kFewCovers || move.second == Move::kBatch) return 1;
    const auto [low, high] = std::minmax(
        {covers_[layout_.ownerOf(move.first)].name, covers_[layout_.ownerOf(move.second)].name});
    std::uint64_t bits = variant_;
    for (const std::uint64_t word : {low, high, 0U})
      bits = (bits ^ (bits >> 32) ^ word) * 0x9e3779b97f4a7c15;
    const double share = static_cast<double>(bits >> 11) * 0x1p-53;
    return 1 + 5 * share * share;
  }

  /// Whether a closure of so many covers and corners pays for a walk round its largest hull.
  bool canAfford(std::size_t largest, std::size_t covers, std::size_t corners) const {
    return largest <= kWorkForEachCover * covers + 16 * (corners - largest) ||
           8 * covers >= layout_.coverCount();
  }

  /// The moves that would take in a large hull wait beside it, until together they pay for it.
  void wait(Slot large) {
    Slots& batch = waiting_[large];
    if (batch.empty()) batch.push_back(large);
    batch.insert(batch.end(), seeds_.begin(), seeds_.end());
    const std::size_t corners = layout_.hull(large).size;
    if (!canAfford(corners, batch.size() / 2, corners)) return;
    release(std::move(batch));
    waiting_.erase(large);
  }

  void release(Slots batch) {
    moves_.push({0, 0, static_cast<Slot>(batches_.size()), Move::kBatch});
    batches_.push_back(std::move(batch));
  }

  bool hasMoves() {
    if (moves_.empty()) {
      for (auto& [large, batch] : std::exchange(waiting_, {})) release(std::move(batch));
    }
    return !moves_.empty();
  }

  /// Returns whether the move still has covers to merge.
  bool findSeeds(const Move& move) {
    if (move.second == Move::kBatch) {
      seeds_ = batches_[move.first];
    } else {
      seeds_.assign({move.first, move.second});
    }
    for (Slot& seed : seeds_) seed = layout_.ownerOf(seed);
    std::ranges::sort(seeds_);
    seeds_.erase(std::unique(seeds_.begin(), seeds_.end()), seeds_.end());
    return seeds_.size() > 1;
  }

  /// Follows the closure to its end, unless it turns out to hold a dearer merge or too large a
  /// hull.
  void tryMove(Move move) {
    // Once trials have cost too much for nothing, merges are taken as they come.
    const bool isForced = credit_ < 0;
    ++trial_;
    std::size_t corners = 0;
    Slot largest = seeds_.front();
    for (closure_.start(seeds_); !closure_.isClosed(); closure_.grow()) {
      double knownPrice = 0;
      for (const Slot slot : closure_.joining()) covers_[slot].trial = trial_;
      for (const Slot slot : closure_.joining()) {
        corners += layout_.hull(slot).size;
        if (layout_.hull(slot).size > layout_.hull(largest).size) largest = slot;
        const Cover& cover = covers_[slot];
        if (cover.dearPrice <= knownPrice) continue;
        const Slot partner = layout_.ownerOf(cover.dearPartner);
        if (partner != slot && covers_[partner].trial == trial_) knownPrice = cover.dearPrice;
      }
      const std::size_t size = closure_.slots().size() + closure_.joining().size();
      if (move.second != Move::kBatch && !canAfford(layout_.hull(largest).size, size, corners)) {
        giveUp();
        return wait(largest);
      }
      if (!isForced && knownPrice > move.price) return postpone(move, knownPrice);
    }
    const double price = priceOf(move, closure_.addedArea(), closure_.slots().size());
    const bool isDue = moves_.empty() || price <= std::max(move.price, moves_.top().price);
    isForced || isDue ? merge(move) : postpone(move, price);
  }

  void giveUp() {
    credit_ -= static_cast<std::int64_t>(closure_.slots().size() + closure_.joining().size());
    closure_.putBack();
  }

  void postpone(Move move, double price) {
    giveUp();
    move.price = price;
    moves_.push(move);
    for (std::size_t i = 0; seeds_.size() == 2 && i < 2; ++i) {
      Cover& cover = covers_[seeds_[i]];
      if (price <= cover.dearPrice) continue;
      cover.dearPartner = seeds_[1 - i];
      cover.dearPrice = price;
    }
  }

  void merge(const Move& move) {
    double bridges = move.bridge;
    std::uint32_t name = 0;
    for (const Slot slot : closure_.slots()) {
      Hierarchy::Node& node = tree_.nodes[covers_[slot].node];
      node.parent = tree_.nodes.size();
      bridges += node.bridges;
      name += covers_[slot].name;
    }
    team_.advance(closure_.slots().size() - 1);
    closure_.merge();
    addNode(closure_.slots().front(), bridges, name);
  }

  Layout& layout_;
  std::uint64_t variant_;
  std::span<const std::uint32_t> strips_;
  const SimplifyOptions& options_;
  ThreadTeam& team_;
  CancelPoller poller_;
  Closure closure_;
  std::vector<Cover> covers_;
  Hierarchy tree_;
  MoveQueue moves_;
  std::vector<Slots> batches_;
  std::map<Slot, Slots> waiting_;
  std::int64_t credit_ = 0;
  std::uint32_t trial_ = 0;
  Slots seeds_;
  RingStore scratch_;
};

}  // namespace

Hierarchy buildHierarchy(Layout& layout, const SimplifyOptions& options, const Style& style,
                         ThreadTeam& team) {
  return Builder(layout, options, style, team).build();
}

}  // namespace convex_cover::detail::simplifying
