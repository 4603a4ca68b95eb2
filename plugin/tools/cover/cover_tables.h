#pragma once

#include <convex_cover/cover.h>

#include <array>

#include "data/table.h"
#include "tools/cover/feature_keys.h"

namespace convex_cover {

/// Covers with what is known of their sources, as tables. Make it with std::make_shared: the tables
/// keep it alive.
class CoverTables : public std::enable_shared_from_this<CoverTables> {
 public:
  enum Dimension { kPolygon, kSegment, kPoint };

  struct Origins {
    std::vector<std::uint32_t> featureOf;  ///< Of each shape.
    SourceIds ids;
    GroupValues groups;
    std::vector<Point> centres;  ///< Of the shapes, if merges were recorded.
    Crs crs;
    std::vector<std::int32_t> coverIds;  ///< Of each cover; or none, to number them in turn.

    /// Sets `found` to the IDs of the shapes, sorted and distinct, and returns their n_sources.
    std::int64_t collectIds(std::span<const std::uint32_t> shapes, std::vector<Id>& found) const;
  };

  CoverTables(Covers covers, Origins origins);

  std::size_t count(Dimension dimension) const { return byDimension_[dimension].size(); }

  /// `order` has the numbers of the rows, or is empty for their own.
  Table coverTable(Dimension dimension, std::vector<std::uint32_t> order = {}) const;
  Table linkTable(Dimension first = kPolygon, Dimension last = kPoint) const;
  Table mergeTable() const;

  const Origins& origins() const { return origins_; }

  /// The covers of those rows.
  std::span<const std::uint32_t> coversOf(Dimension dimension) const {
    return byDimension_[dimension];
  }

  /// The cover_id of each shape.
  std::vector<std::int32_t> coverIdsOfShapes() const;

 private:
  /// Calls action(cover, cover_id) in the order of the rows: polygons, then segments, then points.
  /// Those of one dimension may have another order.
  template <class Action>
  void forEachCover(Dimension first, Dimension last, Action action,
                    std::span<const std::uint32_t> order = {}) const;

  Covers covers_;
  Origins origins_;
  FieldType idType_;
  std::array<std::vector<std::uint32_t>, 3> byDimension_;
};

inline Field coverIdField() {
  return {"cover_id", FieldType::kInteger, "Cover ID"};
}

}  // namespace convex_cover
