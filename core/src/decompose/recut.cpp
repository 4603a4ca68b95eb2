#include "decompose/recut.h"

#include <algorithm>

#include "decompose/fewest.h"

namespace convex_cover::detail::decomposing {
namespace {

class WindowCutter {
 public:
  WindowCutter(Mesh& mesh, PieceSet& pieces, std::size_t width, Pace& pace)
      : mesh_(mesh), pieces_(pieces), width_(width), pace_(pace), edges_(mesh.size() / 2) {}

  /// A cut is tried again only if a window saved a piece, so the windows are linear in number.
  void run() {
    for (Id half = 0; half < mesh_.size(); half += 2) {
      for (waiting_.assign({half}); !waiting_.empty();) {
        const Id cut = waiting_.back();
        waiting_.pop_back();
        if (isCut(cut) && !edges_[cut / 2].isTried) improveAround(cut);
      }
    }
  }

 private:
  struct Edge {
    bool isTried = false;  ///< It was a cut in the middle of a window.
    bool isInner = false;  ///< It is a cut in the window at hand.
  };

  bool isCut(Id half) const { return pieces_.isBoundary(half) && pieces_.isTaken(twin(half)); }
  bool isRim(Id half) const { return pieces_.isBoundary(half) && !edges_[half / 2].isInner; }

  /// Queues the cuts of the piece, unless it is in the window or does not fit.
  bool add(Id boundary) {
    const Id piece = pieces_.pieceOf(boundary);
    if (std::ranges::find(members_, piece) != members_.end()) return false;
    const std::size_t queued = queue_.size();
    std::size_t corners = corners_ - 2;
    Id half = boundary;
    do {
      if (isCut(half) && (half != boundary || members_.empty())) queue_.push_back(half);
      half = pieces_.next(half);
    } while (++corners <= FewestParts::kMostCorners && half != boundary);
    if (corners > FewestParts::kMostCorners) {
      queue_.resize(queued);
      return false;
    }
    corners_ = corners;
    members_.push_back(piece);
    return true;
  }

  void improveAround(Id cut) {
    edges_[cut / 2].isTried = true;
    members_.clear();
    queue_.clear();
    inner_.clear();
    corners_ = 2;
    if (!add(cut)) return;
    std::size_t taken = 0;
    for (; taken < queue_.size() && members_.size() < width_; ++taken) {
      if (add(twin(queue_[taken]))) inner_.push_back(queue_[taken]);
    }
    const std::size_t middle = taken == queue_.size() ? inner_.size() : inner_.size() / 2;
    for (const Id half : std::span(inner_).first(middle)) edges_[half / 2].isTried = true;
    if (members_.size() < 3) return;

    for (const Id half : inner_) edges_[half / 2].isInner = true;
    rim_.clear();
    ring_.clear();
    for (Id half = cut; rim_.size() < corners_; half = pieces_.next(half)) {
      while (!isRim(half)) half = pieces_.next(twin(half));
      rim_.push_back(half);
      ring_.push_back(mesh_.from(half));
      pace_.step();
    }
    const bool isBetter = fewest_.solve(ring_, pieces_.maxCorners()) < members_.size();
    diagonals_.clear();
    if (isBetter) collectDiagonals(rim_.back());
    for (const Id half : inner_) edges_[half / 2].isInner = false;
    if (isBetter) replace(taken == queue_.size());
  }

  void collectDiagonals(Id entry) {
    for (const Id side : {mesh_.next(entry), mesh_.previous(entry)}) {
      if (isRim(side)) continue;
      diagonals_.push_back(side);
      collectDiagonals(twin(side));
    }
  }

  void replace(bool isFinal) {
    triangles_.clear();
    joints_.clear();
    for (const Id half : diagonals_) edges_[half / 2].isTried = isFinal;
    waiting_.insert(waiting_.end(), diagonals_.begin(), diagonals_.end());
    build({0, rim_.size() - 1}, fewest_.root(), rim_.back());
    pieces_.split(triangles_, members_.size());
    for (const Id half : joints_) pieces_.joinIfConvex(half);
  }

  /// `base` runs back from the chord's last corner to its first.
  void build(std::array<std::size_t, 2> chord, const FewestParts::Top& top, Id base) {
    const std::array<std::size_t, 3> corners{chord[0], top.apex, chord[1]};
    std::array<Id, 2> sides{};
    for (std::size_t i = 0; i < 2; ++i) {
      sides[i] = rim_[corners[i]];
      if (corners[i + 1] == corners[i] + 1) continue;
      sides[i] = diagonals_.back();
      diagonals_.pop_back();
      mesh_.setOrigin(sides[i], mesh_.origin(rim_[corners[i]]));
      mesh_.setOrigin(twin(sides[i]), mesh_.origin(rim_[corners[i + 1]]));
      if (top.isJoined[i]) joints_.push_back(sides[i]);
      build({corners[i], corners[i + 1]}, fewest_.top(top.beyond[i]), twin(sides[i]));
    }
    mesh_.setTriangle(sides[0], sides[1], base);
    triangles_.push_back(base);
  }

  Mesh& mesh_;
  PieceSet& pieces_;
  std::size_t width_;
  Pace& pace_;
  std::vector<Edge> edges_;
  std::vector<Id> waiting_;
  FewestParts fewest_;

  // The window at hand.
  std::vector<Id> members_;
  std::size_t corners_ = 0;
  std::vector<Id> queue_;  ///< Cuts that lead out of its pieces.
  std::vector<Id> inner_;  ///< Those that were crossed. They make a tree.
  std::vector<Id> rim_;
  std::vector<Point> ring_;
  std::vector<Id> diagonals_;
  std::vector<Id> triangles_;
  std::vector<Id> joints_;
};

}  // namespace

void recutWindows(Mesh& mesh, PieceSet& pieces, std::size_t width, Pace& pace) {
  if (pieces.size() >= 3 && width >= 3) WindowCutter(mesh, pieces, width, pace).run();
}

}  // namespace convex_cover::detail::decomposing
