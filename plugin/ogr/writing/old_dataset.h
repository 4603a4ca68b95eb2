#pragma once

#include "ogr/writing/destination.h"
#include "ogr/writing/staged_files.h"

// Proof that what a new file replaces is the dataset of that name, and nothing else.
namespace convex_cover {

/// Fails if the destination exists and may hold more than the one layer that is to be replaced.
void requireNothingElseIn(const Destination& destination);

/// The names of the old dataset's files that the staged ones make stale, its main file first. Fails
/// if a staged file would replace one of another dataset, or one that nothing shows to be ours.
Strings staleFilesOf(const Destination& destination, const std::string& mainName,
                     const StagedFiles& staged);

}  // namespace convex_cover
