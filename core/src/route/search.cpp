#include "route/search.h"

#include <algorithm>

namespace convex_cover::detail::routing {
namespace {

/// Lengths within this share of each other are tied. It outweighs the rounding of 30,000 legs at
/// worst, and of a billion if their errors are random.
constexpr double kTie = 0x1p-36;

}  // namespace

Search::Search(const FreeMesh& mesh, Id goalCount, ThreadTeam& team)
    : mesh_(mesh),
      sight_(mesh, team),
      poller_(team),
      labels_(mesh.cornerCount() + goalCount),
      labelled_(labels_.size() + 1) {}

void Search::reset() {
  traced_.resize(labels_.size());
  for (const Id node : std::span(labelled_).first(labelledCount_)) {
    labels_[node] = {};
    traced_[node] = {};
  }
  traced_.resize(labels_.size() + question_->end - question_->begin);
  labelledCount_ = 0;
  frontier_.clear();
  cones_.clear();
  unusedCones_.clear();
  reached_.clear();
  cornersLeft_ = 0;
}

/// At least as many as can be reached, so that "no route" costs no search.
std::size_t Search::goalsToFind() const {
  std::vector<Id> regions;
  for (Id source = question_->begin; source < question_->end; ++source) {
    for (const Id region : question_->sources.regionsOf(source)) regions.push_back(region);
  }
  std::ranges::sort(regions);
  regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
  std::size_t count = 0;
  for (const Id region : regions) count += question_->goals.countIn(region);
  return std::min<std::size_t>(count, question_->goals.end - question_->goals.begin);
}

void Search::run(const Question& question) {
  question_ = &question;
  reset();
  const Goals& goals = question.goals;
  const std::size_t wanted = std::min(goalsToFind(), question.nearestBut != kNone ? 1 : SIZE_MAX);
  if (wanted == 0) return;
  aim_.reset();
  if (goals.end - goals.begin == 1) aim_ = goals.places[goals.begin];
  slack_ = aim_ ? kTie * distanceBetween(question.sources[question.begin], *aim_) : 0;
  limit_ = question.maxLength * (1 + kTie);

  for (Id source = question.begin; source < question.end; ++source) {
    standAt(labels_.size() + source);
    sight_.lookFrom(question.sources, source, goals, *this);
  }
  while (reached_.size() < wanted && cornersLeft_ <= question.mostCorners) {
    poller_.tick();
    const Id item = takeNext();
    if (item == kNone) return;
    if (item < mesh_.cornerCount()) {
      leave(item);
    } else if (item >= labels_.size()) {
      const WaitingCone waiting = cones_[item - labels_.size()];
      unusedCones_.push_back(item - labels_.size());
      standAt(waiting.eye);
      sight_.resume(eyePoint_, waiting.cone, goals, *this);
    } else if (std::exchange(labels_[item].state, kDone) != kDone) {
      reached_.push_back(item - mesh_.cornerCount());
    }
  }
}

Point Search::pointOf(Id node) const {
  if (node < mesh_.cornerCount()) return mesh_.point(node);
  if (node < labels_.size()) return question_->goals.places[node - mesh_.cornerCount()];
  return question_->sources[node - labels_.size()];
}

void Search::standAt(Id node) {
  eye_ = node;
  eyePoint_ = pointOf(node);
  eyeLength_ = node < labels_.size() ? labels_[node].length : 0;
}

Id Search::takeNext() {
  const Id corners = mesh_.cornerCount();
  const auto isWaiting = [&](Id item, double& key) {
    if (item >= corners) return true;
    if (!aim_) key = labels_[item].length;
    return labels_[item].state < kLeft;
  };
  return frontier_.pop(isWaiting, [&](Id item) {
    const bool hasRun =
        question_->graph != nullptr && item < corners && labels_[item].state < kTied;
    return hasRun ? std::as_bytes(question_->graph->edgesUpTo(item, labels_[item].state))
                  : std::span<const std::byte>();
  });
}

void Search::leave(Id corner) {
  Label& label = labels_[corner];
  const Id state = label.state;
  if (state >= kLeft) return;
  const bool isTied = state == kTied || state == kTiedLate;
  label.state = isTied ? kDone : kLeft;
  ++cornersLeft_;
  if (const TangentGraph* graph = question_->graph) {
    eye_ = corner;
    return relax(isTied ? graph->edgesOf(corner) : graph->edgesUpTo(corner, state), label.length);
  }
  standAt(corner);
  if (isTied) {
    for (const Flank flank : {kFirstFlank, kLastFlank}) {
      sight_.lookAlong(corner, flank, question_->goals, *this);
    }
  } else {
    sight_.lookPast(corner, static_cast<Flank>(state), pointOf(label.parent), question_->goals,
                    *this);
  }
}

/// Most edges improve nothing, and a first pass finds the others with no branch to mispredict.
void Search::relax(std::span<const TangentGraph::Edge> edges, double before) {
  if (useful_.size() < edges.size()) useful_.resize(edges.size());
  std::size_t count = 0;
  for (const TangentGraph::Edge& edge : edges) {
    useful_[count] = &edge;
    count += mayMatter(before + edge.length, labels_[edge.node]) ? 1 : 0;
  }
  for (const auto* edge : std::span(useful_).first(count)) {
    arrive(edge->node, before + edge->length, edge->onward);
  }
}

bool Search::mayMatter(double length, const Label& label) const {
  return length <= label.length * (1 + kTie) + slack_;
}

void Search::see(Id node, Point p) {
  const double length = eyeLength_ + distanceBetween(eyePoint_, p);
  if (!mayMatter(length, labels_[node])) return;
  // A corner that cannot be passed from here still gets its label, which rules out longer routes.
  Id onward = kDeadEnd;
  if (node < mesh_.cornerCount() && question_->graph != nullptr) {
    onward = question_->graph->onwardFrom(node, eyePoint_);
  } else if (node < mesh_.cornerCount()) {
    if (const Flank flank = mesh_.flankAfter(node, eyePoint_); flank != kNoFlank) onward = flank;
  }
  arrive(node, length, onward);
}

inline void Search::arrive(Id node, double length, Id onward) {
  Label& label = labels_[node];
  if (label.parent == eye_ || label.state == kDone || length > limit_) return;
  if (node >= mesh_.cornerCount()) {
    if (length >= label.length || length > question_->maxLength) return;
    if (node - mesh_.cornerCount() == question_->nearestBut) return;
    if (aim_ || question_->nearestBut != kNone) limit_ = length * (1 + kTie);
  }
  labelled_[labelledCount_] = node;
  labelledCount_ += label.parent == kNone ? 1 : 0;
  if (label.state == kLeft || label.state == kTiedLate) {
    label.state = kTiedLate;
  } else if (label.length <= length * (1 + kTie) + slack_) {
    label = length < label.length ? Label{length, eye_, kTied}
                                  : Label{label.length, label.parent, kTied};
  } else {
    const bool staysFiled =
        !aim_ && label.state < kLeft && frontier_.areFiledTogether(length, label.length);
    label = {length, eye_, onward};
    if (staysFiled || (onward == kDeadEnd && node < mesh_.cornerCount())) return;
  }
  enqueue(node);
}

inline void Search::enqueue(Id node) {
  const double key = labels_[node].length + (aim_ ? distanceBetween(pointOf(node), *aim_) : 0);
  if (key <= limit_) frontier_.push(key, node);
}

bool Search::deferIfFar(const Cone& cone) {
  const double key = eyeLength_ + leastThrough(cone);
  if (key <= frontier_.floor()) return false;
  if (key > limit_) return true;
  if (unusedCones_.empty()) {
    unusedCones_.push_back(cones_.size());
    cones_.emplace_back();
  }
  cones_[unusedCones_.back()] = {cone, eye_};
  frontier_.push(key, labels_.size() + unusedCones_.back());
  unusedCones_.pop_back();
  return true;
}

/// At most the length of any way from the eye through the cone's stretch of its side, and on to the
/// aim if there is one. Only the order of the search depends on it.
double Search::leastThrough(const Cone& cone) const {
  const auto minus = [](Point p, Point q) { return Point{p.x - q.x, p.y - q.y}; };
  const auto area = [](Point u, Point v) { return std::abs(u.x * v.y - u.y * v.x); };
  const auto norm = [](Point u) { return std::abs(u.x) + std::abs(u.y); };
  const Point a = minus(mesh_.from(cone.side), eyePoint_);
  const Point b = minus(mesh_.to(cone.side), eyePoint_);
  const Point side = minus(mesh_.to(cone.side), mesh_.from(cone.side));
  const Point aim = minus(aim_.value_or(eyePoint_), eyePoint_);
  const double size = norm(a) + norm(b);
  if (norm(side) < 0x1p-300 || size + norm(aim) > 0x1p300) return 0;

  // Shares of the way from a to b. Where a bounding ray crosses, they allow for rounding.
  const auto crossing = [&](Point bound, double outwards) {
    const Point ray = minus(bound, eyePoint_);
    const double error = 0x1p-48 * norm(ray) * size + DBL_MIN;
    return (area(ray, a) + outwards * error) / (area(ray, a) + area(ray, b));
  };
  // The best crossing divides the feet of the eye and the aim in the ratio of their heights.
  const double eyeHeight = area(a, side);
  const double heights = eyeHeight + area(minus(aim, a), side);
  const double ratio = heights > 0 ? eyeHeight / heights : 0;
  double share = ((ratio * aim.x - a.x) * side.x + (ratio * aim.y - a.y) * side.y) /
                 (side.x * side.x + side.y * side.y);
  // The order of the arguments makes a NaN count for nothing.
  share = std::max(share, std::max(0.0, crossing(cone.left, -1)));
  share = std::min(share, std::min(1.0, crossing(cone.right, 1)));
  const Point best{a.x + share * side.x, a.y + share * side.y};
  return distanceBetween({}, best) + (aim_ ? distanceBetween(best, aim) : 0) - 0x1p-46 * size;
}

Routes::Route Search::trace(Id goal, std::vector<Routes::Waypoint>& waypoints) {
  const Id start = mesh_.cornerCount() + goal;
  if (labels_[start].state != kDone) return {kNone, goal, HUGE_VAL, kNone};
  const auto tracedAt = [&](Id node) -> Traced& {
    return traced_[node < labels_.size() ? node : node - question_->begin];
  };
  Id node = start;
  for (; node < labels_.size() && traced_[node].waypoint == kNone; node = labels_[node].parent) {
    trail_.push_back(node);
  }
  Traced last = tracedAt(node);
  if (last.waypoint == kNone) {
    last.source = node - labels_.size();
    trail_.push_back(node);
  }
  for (; !trail_.empty(); trail_.pop_back()) {
    waypoints.push_back({pointOf(trail_.back()), last.waypoint, trail_.back()});
    last.waypoint = waypoints.size() - 1;
    tracedAt(trail_.back()) = last;
  }
  return {last.source, goal, labels_[start].length, last.waypoint};
}

}  // namespace convex_cover::detail::routing
