#pragma once

#include "tools/cover/cover_tables.h"
#include "tools/reading/cover_reader.h"

namespace convex_cover {

/// Simplified covers as tables. Make it with std::make_shared: the tables keep it alive.
class SimplifiedTables : public std::enable_shared_from_this<SimplifiedTables> {
 public:
  struct Totals {
    std::size_t covers = 0;
    std::size_t corners = 0;
    double area = 0;
  };

  /// `covers` were made from `input`. They keep its IDs as their cover_id if none merged and those
  /// are distinct integers; otherwise they are numbered as Convex cover does it.
  SimplifiedTables(const Covers& covers, ClaimedCovers input, SourceIds sourceIds, const Crs& crs,
                   std::size_t cap, unsigned threads);

  const Totals& before() const { return before_; }
  const Totals& after() const { return after_; }
  std::size_t overCapCount() const { return overCapCount_; }

  /// Polygons, then segments, then points. Each row's first value is its cover_id.
  Table coverTable() const;
  Table halfPlaneTable() const;

 private:
  void measure(const Covers& covers, const Shapes& hulls, std::span<const std::int32_t> freshIds,
               unsigned threads);

  /// The cover_id that is written, for one that CoverTables gives.
  Value writtenId(const Value& freshId) const;
  Table linkTable() const;

  std::shared_ptr<const CoverTables> plain_;
  std::size_t cap_;
  std::vector<double> addedAreas_;     ///< For each row.
  std::vector<std::int32_t> keptIds_;  ///< For each row; or none.
  Totals before_;
  Totals after_;
  std::size_t overCapCount_ = 0;
};

}  // namespace convex_cover
