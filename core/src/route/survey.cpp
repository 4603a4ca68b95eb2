#include "route/survey.h"

#include <algorithm>
#include <memory>
#include <numeric>

#include "route/search.h"

namespace convex_cover::detail::routing {
namespace {

/// Whether to search from `to`, where that takes far fewer searches.
bool isReversed(Pairs pairs, std::size_t from, std::size_t to) {
  if (pairs == Pairs::kNearest) return from > 1;
  return pairs == Pairs::kAll && from > 256 && from > 4 * to;
}

class Survey {
 public:
  Survey(const FreeMesh& mesh, const Places& from, const Places& to, const RouteOptions& options,
         ThreadTeam& team)
      : mesh_(mesh),
        options_(options),
        team_(team),
        isReversed_(isReversed(options.pairs, from.size(), to.size())),
        isAtOnce_(isReversed_ && options.pairs == Pairs::kNearest),
        sources_(isReversed_ ? to : from),
        goals_(isReversed_ ? from : to, 0,
               options.pairs == Pairs::kInTurn ? 0 : (isReversed_ ? from : to).size()),
        searches_(team.size()) {}

  void run(const std::function<void(const Routes&)>& take, const GraphPolicy& policy) {
    const std::size_t count = isAtOnce_ ? 1 : sources_.size();
    std::vector<Answer> batch(16 * team_.size());
    bool mayBuild = goals_.end > 1;
    std::size_t cornersLeft = 0;
    // Searches with no graph may go on while, at their rate, all would cost less than to build it.
    const auto allowanceUpTo = [&](std::size_t source) {
      return mayBuild ? policy.cost * (mesh_.cornerCount() + 1) * (source + 2) / count : HUGE_VAL;
    };
    team_.beginPhase(1, count);
    for (std::size_t done = 0; done < count;) {
      const std::size_t size =
          std::min({count - done, batch.size(), mayBuild ? done + team_.size() : count});
      team_.forEach(size, [&](std::size_t i, unsigned worker) {
        answer(done + i, allowanceUpTo(done + i), worker, batch[i]);
      });
      for (const Answer& answer : std::span(batch).first(size)) {
        cornersLeft += answer.cornersLeft;
        if (cornersLeft > allowanceUpTo(done)) {
          // The rest of the batch is done again, so that the threads have no say in any route.
          mayBuild = false;
          graph_ = TangentGraph::build(mesh_, goals_, policy.mostEdges, team_);
          break;
        }
        take(answer.routes);
        ++done;
        team_.advance(1);
      }
    }
  }

 private:
  struct Answer {
    Routes routes;
    std::size_t cornersLeft = 0;
  };

  void answer(Id source, double mostCorners, unsigned worker, Answer& answer) {
    std::unique_ptr<Search>& search = searches_[worker];
    if (!search) search = std::make_unique<Search>(mesh_, goals_.places.size(), team_);
    std::optional<Goals> own;
    if (options_.pairs == Pairs::kInTurn) own.emplace(goals_.places, source, source + 1);
    Question question{sources_, source, isAtOnce_ ? sources_.size() : source + 1,
                      own ? *own : goals_, options_.maxLength};
    question.graph = graph_ ? &*graph_ : nullptr;
    if (options_.pairs == Pairs::kNearestOther) question.nearestBut = source;
    if (options_.pairs == Pairs::kNearest && !isAtOnce_) question.nearestBut = goals_.end;
    question.mostCorners = mostCorners;
    search->run(question);
    answer.cornersLeft = search->cornersLeft();
    collect(*search, question, answer.routes);
  }

  void collect(Search& search, const Question& question, Routes& routes) const {
    routes.list.clear();
    routes.waypoints.clear();
    routes.runBackwards = !isReversed_;
    std::vector<Id> goals = search.reachedGoals();
    if (options_.maxLength < HUGE_VAL) {
      std::ranges::sort(goals);
    } else if (question.nearestBut == kNone) {
      goals.resize(question.goals.end - question.goals.begin);
      std::iota(goals.begin(), goals.end(), question.goals.begin);
    } else if (goals.empty()) {
      routes.list.push_back({question.begin, kNone, HUGE_VAL, kNone});
    }
    for (const Id goal : goals) {
      Routes::Route route = search.trace(goal, routes.waypoints);
      if (!isAtOnce_) route.from = question.begin;
      if (isReversed_) std::swap(route.from, route.to);
      routes.list.push_back(route);
    }
  }

  const FreeMesh& mesh_;
  const RouteOptions& options_;
  ThreadTeam& team_;
  bool isReversed_;
  bool isAtOnce_;  ///< One search from all the sources finds the nearest for each goal.
  const Places& sources_;
  Goals goals_;
  std::optional<TangentGraph> graph_;
  std::vector<std::unique_ptr<Search>> searches_;
};

}  // namespace

void survey(const FreeMesh& mesh, std::span<const Point> from, std::span<const Point> to,
            const RouteOptions& options, const std::function<void(const Routes&)>& take,
            ThreadTeam& team, const GraphPolicy& policy) {
  if (!(options.maxLength >= 0)) throw std::invalid_argument("a length must be at least 0");
  if (options.pairs == Pairs::kInTurn && from.size() != to.size()) {
    throw std::invalid_argument("pairs in turn need two lists of one length");
  }
  const Places starts(mesh, from, team);
  const Places ends(mesh, to, team);
  Survey(mesh, starts, ends, options, team).run(take, policy);
}

}  // namespace convex_cover::detail::routing
