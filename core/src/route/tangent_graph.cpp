#include "route/tangent_graph.h"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "route/sight.h"

namespace convex_cover::detail::routing {
namespace {

constexpr Id kCornersInBlock = 256;

struct TangentViewer {
  const FreeMesh& mesh;
  Point eye = {};
  std::vector<std::pair<Id, Point>> seen = {};

  void see(Id node, Point p) {
    if (node >= mesh.cornerCount() || mesh.flankAfter(node, eye) != kNoFlank) {
      seen.emplace_back(node, p);
    }
  }
  static bool defers(const Cone& /*cone*/) { return false; }

  /// From the wall outwards, each once.
  void moveTo(std::vector<Id>& nodes, Flank flank) {
    std::ranges::sort(seen, [&](const auto& a, const auto& b) {
      const int turn = orient(eye, a.second, b.second);
      return turn != 0 ? (turn > 0) == (flank == kFirstFlank) : a.first < b.first;
    });
    seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
    for (const auto& [node, point] : seen) nodes.push_back(node);
    seen.clear();
  }
};

/// Runs task(block, first corner, end) on the team.
template <class Task>
void forBlocksOfCorners(const FreeMesh& mesh, ThreadTeam& team, Task task) {
  team.forEach(mesh.cornerCount() / kCornersInBlock + 1, [&](std::size_t block, unsigned) {
    const Id begin = block * kCornersInBlock;
    task(block, begin, std::min(mesh.cornerCount(), begin + kCornersInBlock));
  });
}

}  // namespace

std::optional<TangentGraph> TangentGraph::build(const FreeMesh& mesh, const Goals& goals,
                                                std::size_t mostEdges, ThreadTeam& team) {
  TangentGraph graph(mesh, goals);
  if (!graph.findEdges(mostEdges, team)) return std::nullopt;
  graph.linkEdges(team);
  graph.dropDeadEnds(team);
  return graph;
}

bool TangentGraph::findEdges(std::size_t mostEdges, ThreadTeam& team) {
  std::vector<std::vector<Id>> blocks(mesh_->cornerCount() / kCornersInBlock + 1);
  std::atomic<std::size_t> count = 0;
  starts_.assign(2 * mesh_->cornerCount() + 1, 0);
  forBlocksOfCorners(*mesh_, team, [&](std::size_t block, Id begin, Id end) {
    Sight sight(*mesh_, team);
    TangentViewer viewer{*mesh_};
    std::vector<Id> nodes;
    for (Id corner = begin; corner < end && count <= mostEdges; ++corner) {
      viewer.eye = mesh_->point(corner);
      for (const Flank flank : {kFirstFlank, kLastFlank}) {
        const std::size_t before = nodes.size();
        sight.lookAlong(corner, flank, *goals_, viewer);
        viewer.moveTo(nodes, flank);
        count += starts_[2 * corner + flank + 1] = nodes.size() - before;
      }
    }
    blocks[block] = std::move(nodes);
  });
  if (count > mostEdges) return false;
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  edges_.resize(count);
  forBlocksOfCorners(*mesh_, team, [&](std::size_t block, Id begin, Id /*end*/) {
    Id edge = starts_[2 * begin];
    for (const Id node : blocks[block]) edges_[edge++].node = node;
  });
  return true;
}

void TangentGraph::linkEdges(ThreadTeam& team) {
  forBlocksOfCorners(*mesh_, team, [&](std::size_t /*block*/, Id begin, Id end) {
    for (Id corner = begin; corner < end; ++corner) {
      const Point eye = mesh_->point(corner);
      for (Id i = starts_[2 * corner]; i < starts_[2 * corner + 2]; ++i) {
        Edge& edge = edges_[i];
        edge.length = distanceBetween(eye, pointOf(edge.node));
        edge.onward = edge.node < mesh_->cornerCount() ? onwardFrom(edge.node, eye) : kNone;
      }
    }
  });
}

void TangentGraph::dropDeadEnds(ThreadTeam& team) {
  // All the edges of a flank before this one are known to lead to no goal.
  std::vector<Id> firstAlive(starts_.begin(), starts_.end() - 1);
  const auto isDead = [&](const Edge& edge) {
    return edge.node < mesh_->cornerCount() &&
           (edge.onward == kNone || edge.onward <= firstAlive[flankOf(edge.node, edge.onward)]);
  };
  // Each round finds fewer, and to stop early only costs time in the searches.
  constexpr int kMostRounds = 64;
  constexpr std::size_t kFlanksForOneFind = 1024;
  for (int round = 0; round < kMostRounds; ++round) {
    team.poll();
    std::size_t found = 0;
    for (Id flank = 0; flank < firstAlive.size(); ++flank) {
      Id& first = firstAlive[flank];
      for (; first < starts_[flank + 1] && isDead(edges_[first]); ++first) ++found;
    }
    if (found <= firstAlive.size() / kFlanksForOneFind) break;
  }

  Buffer<Id> keptBefore(edges_.size() + 1);
  Id kept = 0;
  for (Id i = 0; i < edges_.size(); ++i) {
    keptBefore[i] = kept;
    if (!isDead(edges_[i])) edges_[kept++] = edges_[i];
  }
  keptBefore.back() = kept;
  edges_.resize(kept);
  team.poll();
  for (Edge& edge : edges_) {
    if (edge.onward == kNone) continue;
    const Id begin = keptBefore[starts_[flankOf(edge.node, edge.onward)]];
    edge.onward = keptBefore[edge.onward] > begin ? keptBefore[edge.onward] : kNone;
  }
  for (Id& start : starts_) start = keptBefore[start];
}

Id TangentGraph::onwardFrom(Id corner, Point behind) const {
  const Flank flank = mesh_->flankAfter(corner, behind);
  if (flank == kNoFlank) return kNone;
  const Edge* begin = edges_.data() + starts_[2 * corner + flank];
  const Edge* end = std::partition_point(
      begin, edges_.data() + starts_[2 * corner + flank + 1],
      [&](const Edge& e) { return isTaut(behind, mesh_->point(corner), flank, pointOf(e.node)); });
  return end == begin ? kNone : end - edges_.data();
}

}  // namespace convex_cover::detail::routing
