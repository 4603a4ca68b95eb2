#pragma once

#include <convex_cover/geometries.h>

#include "tools/cover/cover_tables.h"
#include "tools/reading/margins.h"

// Layers with every vertex, for the tools that work on the mesh.
namespace convex_cover {

/// One geometry for each part.
struct LayerGeometries {
  Geometries geometries;
  std::vector<std::uint32_t> featureOf;  ///< For each, how many features came before its own.
  std::size_t featureCount = 0;
  IdColumn featureIds;

  /// The IDs of the features that have these geometries, which rise.
  std::vector<std::string> featuresOf(std::span<const std::uint32_t> numbers) const;
};

/// INPUT in the CRS of the workspace, with its margins, and with its IDs if the tool has ID_FIELD.
class Obstacles {
 public:
  enum class Flat { kTaken, kNeedsMargin };  ///< What goes for lines and points.

  Obstacles(Run& run, const Workspace& workspace, Flat flat);
  Obstacles(const Obstacles&) = delete;
  Obstacles& operator=(const Obstacles&) = delete;

  LayerGeometries layer;
  CoverOptions margins;  ///< Only the margin, the margins and the segments are set.
  CoverTables::Origins origins;

 private:
  std::optional<MarginReader> marginReader_;
};

/// A layer with no CRS is taken to be in that of INPUT, with a warning.
void inheritCrs(Source& source, Run& run);

/// KEEP_CLEAR in the given CRS, in a short phase of its own. Empty if it was left out. Warns if it
/// is given and holds nothing.
LayerGeometries readKeepClear(const Crs& crs, Run& run);

}  // namespace convex_cover
