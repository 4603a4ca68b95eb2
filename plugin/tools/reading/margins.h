#pragma once

#include <convex_cover/cover.h>

#include "tools/crs/workspace.h"

// The margin, as every tool that takes one describes it and reads it.
namespace convex_cover {

Parameter marginParameter();
Parameter marginFieldParameter();
Parameter segmentsParameter();

/// Reads MARGIN_FIELD beside the other fields of a layer. Does nothing if it is not set.
class MarginReader {
 public:
  /// Appends the field to `wantedFields`. Fails if the source lacks it.
  MarginReader(const Source& source, const Arguments& arguments, std::vector<int>& wantedFields);

  /// The record's value, in UNITS and without MARGIN. Fails, with words that name the feature,
  /// unless it is a finite number of at least 0.
  double valueOf(const Record& record) const;

  /// Takes every feature in turn. One with no shape needs no margin.
  void note(const Record& record, bool hasShape);

  /// Sets the margin, the margins and the segments, in the units of the workspace. `featureOf` has
  /// the number of each shape's feature. The reader must outlive the options.
  void fill(CoverOptions& options, std::span<const std::uint32_t> featureOf,
            const Workspace& workspace);

 private:
  const Source& source_;
  const Arguments& arguments_;
  int field_ = -1;
  std::size_t position_;  ///< Among a record's values.
  std::vector<double> ofFeature_;
  std::vector<double> ofShape_;
};

}  // namespace convex_cover
