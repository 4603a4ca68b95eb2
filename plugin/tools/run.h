#pragma once

#include <any>
#include <memory>
#include <set>

#include "support/message.h"
#include "tools/arguments.h"

namespace convex_cover {

using Sources = std::map<std::string, std::shared_ptr<Source>>;

/// All that a tool sees of its host.
class Run {
 public:
  /// `wanted` names the outputs that the host will take.
  Run(Arguments given, Sources sources, std::set<std::string> wanted,
      const Projections& projections, Progress& progress);

  /// Runs the tool, which leaves a part of the progress bar for writing.
  Results compute();

  /// Null if an optional one was left out. A table of coordinates appears as its points.
  Source* source(const std::string& parameter) const;
  /// INPUT, or the layer that stands in for it.
  Source& mainSource() const;
  bool wants(const std::string& output) const { return wanted_.contains(output); }

  /// What the output's format will do to coordinates in that CRS.
  Handover handover(const std::string& output, const Crs& crs) const {
    return handovers.contains(output) ? handovers.at(output)(crs) : Handover();
  }

  Arguments arguments;
  const Projections& projections;
  Progress& progress;
  std::map<std::string, HandoverOf> handovers;  ///< The host sets those of its files.

  /// Null, or where a tool may keep what it makes of the obstacles. A host gives the same one only
  /// to runs with no handovers that differ in nothing but their places and pairs.
  std::any* memory = nullptr;

 private:
  Sources sources_;
  std::set<std::string> wanted_;
};

}  // namespace convex_cover
