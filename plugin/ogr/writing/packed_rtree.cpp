#include "ogr/writing/packed_rtree.h"

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>

#include "layers/text.h"

namespace convex_cover {
namespace {

// A node is its depth (in the root only) and its number of cells, 16 bits each, and then for each
// cell a 64-bit ID and four floats. All are big-endian. The root is node 1.
constexpr std::size_t kHeaderBytes = 4;
constexpr std::size_t kCellBytes = 24;

float roundedUp(double value) {
  const auto rounded = static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
  return rounded < value ? std::nextafter(rounded, HUGE_VALF) : rounded;
}

}  // namespace

void PackedRTree::addRow(std::uint32_t id, Point low, Point high) {
  cells_.push_back(
      {id, -roundedUp(-low.x), roundedUp(high.x), -roundedUp(-low.y), roundedUp(high.y)});
}

std::string PackedRTree::nodeBlob(std::span<const Cell> cells, int depth, std::size_t size) {
  std::string blob(size, '\0');
  char* at = blob.data();
  const auto put = [&](auto value) {
    for (int byte = sizeof value; byte-- > 0;) *at++ = static_cast<char>(value >> 8 * byte);
  };
  put(static_cast<std::uint16_t>(depth));
  put(static_cast<std::uint16_t>(cells.size()));
  for (const Cell& cell : cells) {
    put(std::uint64_t{cell.id});
    for (const float side : {cell.minX, cell.maxX, cell.minY, cell.maxY})
      put(std::bit_cast<std::uint32_t>(side));
  }
  return blob;
}

void PackedRTree::write(sqlite3* database, const std::string& name,
                        const std::function<void()>& pulse) {
  const auto insertInto = [&](const char* suffix) {
    return sqlite::Statement(
        database, "INSERT OR REPLACE INTO " + quotedName(name + suffix) + " VALUES (?, ?)");
  };
  const std::size_t nodeBytes =
      parseWhole(
          sqlite::Statement(database, "SELECT length(data) FROM " + quotedName(name + "_node"))
              .run())
          .value_or(0);
  if (nodeBytes < kHeaderBytes + 2 * kCellBytes)
    throw sqlite::Error("the spatial index has no root");
  const std::size_t capacity = (nodeBytes - kHeaderBytes) / kCellBytes;
  sqlite::Statement insertNode = insertInto("_node");

  std::uint32_t nextNode = 2;
  std::vector<Cell> level = std::move(cells_);
  for (int depth = 0; !level.empty(); ++depth) {
    const bool isRoot = level.size() <= capacity;
    const std::uint32_t firstId = level.front().id;
    const std::size_t idCount = level.back().id - firstId + 1;
    const auto sortBy = [&](std::span<Cell> cells, float Cell::*side) {
      const auto less = [&](const Cell& a, const Cell& b) {
        if (a.id % 1024 == 0) pulse();
        return a.*side < b.*side;
      };
      if (!std::ranges::is_sorted(cells, less)) std::ranges::sort(cells, less);
    };
    const auto slice =
        capacity * static_cast<std::size_t>(std::ceil(std::sqrt(1.0 * level.size() / capacity)));
    sortBy(level, &Cell::minX);

    std::vector<Cell> parents;
    std::vector<std::uint32_t> holderOf(idCount);
    for (std::size_t first = 0; first < level.size(); first += capacity) {
      const std::span<Cell> rest = std::span(level).subspan(first);
      if (first % slice == 0) sortBy(rest.first(std::min(slice, rest.size())), &Cell::minY);
      const std::span<Cell> cells = rest.first(std::min(capacity, rest.size()));
      Cell node = cells[0];
      node.id = isRoot ? 1 : nextNode++;
      for (const Cell& cell : cells) {
        node = {node.id, std::min(node.minX, cell.minX), std::max(node.maxX, cell.maxX),
                std::min(node.minY, cell.minY), std::max(node.maxY, cell.maxY)};
        holderOf[cell.id - firstId] = node.id;
      }
      insertNode.run(std::int64_t{node.id},
                     sqlite::Blob{nodeBlob(cells, isRoot ? depth : 0, nodeBytes)});
      if (!isRoot) parents.push_back(node);
      pulse();
    }
    sqlite::Statement insertHolder = insertInto(depth == 0 ? "_rowid" : "_parent");
    for (std::size_t i = 0; i < holderOf.size(); ++i) {
      if (holderOf[i] == 0) continue;  // A row with no geometry.
      insertHolder.run(static_cast<std::int64_t>(firstId + i), std::int64_t{holderOf[i]});
      pulse();
    }
    level = std::move(parents);
  }
}

}  // namespace convex_cover
