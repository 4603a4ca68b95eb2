#pragma once

#include "result/cover_storage.h"
#include "support/thread_team.h"

namespace convex_cover::detail::simplifying {

/// A view of a cover's corners where they lie.
Ring ringOf(const Covers& covers, std::size_t cover);

/// Gives each ring of `result` the members of all the parts that went into it. Linear.
void inheritMembers(const Covers& parts, std::span<const std::uint32_t> ringOfPart,
                    CoverStorage& result);

/// For a step that adds nothing to the team's progress, but stops when that is cancelled.
inline Execution quietStepOf(ThreadTeam& team) {
  return {team.size(), [&team](double /*share*/) {
            team.poll();
            return true;
          }};
}

/// What cover() gives for the same shapes with a larger gap, in time that goes by the covers.
Covers coverAgain(const Covers& covers, double gap, const Execution& execution);

}  // namespace convex_cover::detail::simplifying
