#pragma once

#include <convex_cover/cover.h>

#include "tools/crs/workspace.h"
#include "tools/reading/margin_column.h"

// The margin, as every tool that takes one describes it and reads it.
namespace convex_cover {

Parameter marginParameter();
Parameter marginFieldParameter();
Parameter segmentsParameter();

/// Of two margins, which are at least 0.
double sumRoundedUp(double a, double b);

/// MARGIN_FIELD, and a second field if the host has given MARGIN as one too.
Strings marginFields(const Arguments& arguments);

/// Reads those beside the other fields of a layer. Does nothing if there are none.
class MarginReader {
 public:
  /// Appends what it needs to `wantedFields`. Fails if the source lacks a field.
  MarginReader(const Source& source, const Arguments& arguments, std::vector<int>& wantedFields);

  /// The record's value, in UNITS and without MARGIN. Fails, with words that name the feature,
  /// unless it is a finite length of at least 0.
  double valueOf(const Record& record) const;

  /// Takes every feature in turn. One with no shape needs no margin.
  void note(const Record& record, bool hasShape);

  /// Sets the margin, the margins and the segments, in the units of the workspace. `featureOf` has
  /// the number of each shape's feature. The reader must outlive the options. Fails if the
  /// features together leave a margin in doubt.
  void fill(CoverOptions& options, std::span<const std::uint32_t> featureOf,
            const Workspace& workspace);

 private:
  const Arguments& arguments_;
  std::vector<MarginColumn> columns_;
  std::vector<double> ofFeature_;
  std::vector<double> ofShape_;
};

}  // namespace convex_cover
