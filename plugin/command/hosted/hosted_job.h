#pragma once

namespace convex_cover {

/// convex-cover --hosted: runs one job for the provider in plugin/python/portable, and ends the
/// process. The last event is "done" or "failed", unless the process is killed or must end itself.
/// The two ship together, so what they say to each other is no public interface.
[[noreturn]] void runHostedJob();

}  // namespace convex_cover
