#include "tools/simplify/simplified_tables.h"

#include <convex_cover/detail/prefetch.h>
#include <convex_cover/measures.h>

#include <algorithm>
#include <array>
#include <future>
#include <numeric>
#include <optional>

#include "tools/half_plane_table.h"

namespace convex_cover {
namespace {

/// The IDs in the order of `freshIds`, which count from 1. None unless they can be a cover_id.
std::vector<std::int32_t> idsToKeep(const IdColumn& ids, std::span<const std::int32_t> freshIds) {
  std::vector<std::int32_t> given(ids.size());
  std::vector<std::int32_t> kept(ids.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const Id id = ids[i];
    const auto* integer = std::get_if<std::int64_t>(&id);
    if (integer == nullptr || *integer < INT32_MIN || *integer > INT32_MAX) return {};
    given[i] = kept[freshIds[i] - 1] = static_cast<std::int32_t>(*integer);
  }
  if (!std::ranges::is_sorted(given)) std::ranges::sort(given);
  if (std::ranges::adjacent_find(given) != given.end()) return {};
  return kept;
}

/// The area of each cover, or nothing for one that is just the hull of its one member.
std::vector<std::optional<double>> areasOfChanged(const Covers& covers, const Shapes& hulls) {
  std::vector<std::optional<double>> areas(covers.size());
  for (std::size_t i = 0; i < covers.size(); ++i) {
    const std::span<const Point> ahead = covers.corners(std::min(i + 8, covers.size() - 1));
    CONVEX_COVER_PREFETCH(&ahead.front());
    CONVEX_COVER_PREFETCH(&ahead.back());
    const std::span<const std::uint32_t> members = covers.members(i);
    if (members.size() > 1 || !std::ranges::equal(covers.corners(i), hulls.corners(members[0]))) {
      areas[i] = area(covers.corners(i));
    }
  }
  return areas;
}

}  // namespace

SimplifiedTables::SimplifiedTables(const Covers& covers, ClaimedCovers input, SourceIds sourceIds,
                                   const Crs& crs, std::size_t cap, unsigned threads)
    : cap_(cap), addedAreas_(covers.size()) {
  CoverTables::Origins origins;
  origins.featureOf = std::move(input.featureOf);
  origins.ids = std::move(sourceIds);
  origins.crs = crs;
  plain_ = std::make_shared<const CoverTables>(covers, std::move(origins));
  const std::vector<std::int32_t> freshIds = plain_->coverIdsOfShapes();
  if (covers.size() == input.hulls.size()) keptIds_ = idsToKeep(input.ids, freshIds);

  measure(covers, input.hulls, freshIds, threads);
}

void SimplifiedTables::measure(const Covers& covers, const Shapes& hulls,
                               std::span<const std::int32_t> freshIds, unsigned threads) {
  auto pending = std::async(threads > 1 ? std::launch::async : std::launch::deferred,
                            [&] { return areasOfChanged(covers, hulls); });
  std::vector<double> hullAreas(hulls.size());
  for (std::size_t i = 0; i < hulls.size(); ++i) {
    hullAreas[i] = area(hulls.corners(i));
    before_.corners += hulls.corners(i).size();
  }
  const std::vector<std::optional<double>> changedAreas = pending.get();

  before_.covers = hulls.size();
  after_.covers = covers.size();
  std::vector<double> areas;
  for (std::size_t i = 0; i < covers.size(); ++i) {
    areas.clear();
    for (const std::uint32_t member : covers.members(i)) areas.push_back(hullAreas[member]);
    std::ranges::sort(areas);  // So that the sum does not depend on the order of the input.
    const double areaBefore = std::accumulate(areas.begin(), areas.end(), 0.0);
    const double areaAfter = changedAreas[i].value_or(areaBefore);
    addedAreas_[freshIds[covers.members(i)[0]] - 1] = std::max(0.0, areaAfter - areaBefore);
    before_.area += areaBefore;
    after_.area += areaAfter;
    after_.corners += covers.corners(i).size();
    overCapCount_ += covers.corners(i).size() > cap_ ? 1 : 0;
  }
}

Value SimplifiedTables::writtenId(const Value& freshId) const {
  if (keptIds_.empty()) return freshId;
  return std::int64_t{keptIds_[std::get<std::int64_t>(freshId) - 1]};
}

Table SimplifiedTables::coverTable() const {
  std::vector<Table> kinds;
  for (const auto kind : {CoverTables::kPolygon, CoverTables::kSegment, CoverTables::kPoint}) {
    if (plain_->count(kind) > 0) kinds.push_back(plain_->coverTable(kind));
  }
  Table table = kinds.empty() ? plain_->coverTable(CoverTables::kPolygon) : kinds.front();
  if (kinds.size() > 1) table.geometryType = kMixedGeometry;
  table.rowCount = after_.covers;
  table.addField({"n_corners", FieldType::kInteger, "Number of corners"});
  table.addField({"added_area", FieldType::kReal, "Added area"});
  table.addField({"over_cap", FieldType::kBoolean, "Over the cap"});
  table.links = std::make_shared<Table>(linkTable());
  table.forEachRow = [this, alive = shared_from_this(), kinds,
                      width = table.fields.size()](const RowHandler& handle) {
    std::vector<Value> values(width);
    auto addedArea = addedAreas_.begin();
    for (const Table& kind : kinds) {
      kind.forEachRow([&](const Row& row) {
        auto value = std::ranges::copy(row.values, values.begin()).out;
        values[0] = writtenId(values[0]);
        *value++ = static_cast<std::int64_t>(row.corners.size());
        *value++ = *addedArea++;
        *value = std::int64_t{row.corners.size() > cap_ ? 1 : 0};
        handle({values, row.corners});
      });
    }
  };
  return table;
}

Table SimplifiedTables::linkTable() const {
  Table table = plain_->linkTable();
  table.forEachRow = [this, alive = shared_from_this(),
                      rows = table.forEachRow](const RowHandler& handle) {
    rows([&](const Row& row) { handle({std::array{writtenId(row.values[0]), row.values[1]}}); });
  };
  return table;
}

Table SimplifiedTables::halfPlaneTable() const {
  const std::size_t rowCount = after_.corners + 2 * plain_->count(CoverTables::kSegment) +
                               3 * plain_->count(CoverTables::kPoint);
  return convex_cover::halfPlaneTable(coverTable(), rowCount);
}

}  // namespace convex_cover
