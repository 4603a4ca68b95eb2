#pragma once

namespace convex_cover::interruption {

inline constexpr int kExitCode = 130;

/// From now on Ctrl-C and the like ask the run to stop. If it is in a call that cannot be
/// cancelled, the process removes its scratch files and ends half a second later.
void watch();

void request();
bool isRequested();

/// From now on the process is not ended.
void ignore();

}  // namespace convex_cover::interruption
