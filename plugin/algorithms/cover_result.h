#pragma once

#include <convex_cover/cover.h>

#include <array>

#include "reading/sources.h"
#include "writing/table.h"

namespace convex_cover {

/// Covers with what is known of their sources, as the tables that the cover algorithm writes. The
/// tables refer to this object.
class CoverResult {
 public:
  enum Kind { kPolygon, kSegment, kPoint };

  struct Sources {
    std::vector<std::uint32_t> featureOf;
    SourceIds ids;
    GroupValues groups;
    QgsFields groupFields;
    std::vector<Point> centres;        ///< Of the shapes, if merges were recorded.
    std::vector<QgsFeature> features;  ///< If they are to be labelled.
    QgsCoordinateReferenceSystem crs;
  };

  CoverResult(Covers covers, Sources sources);

  std::size_t count(Kind kind) const { return byKind_[kind].size(); }

  Table coverTable(Kind kind) const;
  Table linkTable() const;
  Table mergeTable() const;

  const Sources& sources() const { return sources_; }

  /// The cover_id of each shape.
  std::vector<int> coverIdsOfShapes() const;

 private:
  /// Calls action(cover, cover_id) in the order of the IDs: polygons, then segments, then points.
  template <class Action>
  void forEachCover(Kind first, Kind last, Action action) const;

  /// Sets `ids` to the cover's, sorted and distinct, and returns its n_sources.
  int collectIds(std::uint32_t cover, std::vector<Id>& ids) const;
  Table linkTable(Kind first, Kind last) const;

  Covers covers_;
  Sources sources_;
  QMetaType::Type idType_;
  std::array<std::vector<std::uint32_t>, 3> byKind_;
};

/// The input's features with their cover_id, split where their parts lie in several covers.
Table labelledTable(const CoverResult& result, const Input& input, const ShapeRequest& request);

}  // namespace convex_cover
