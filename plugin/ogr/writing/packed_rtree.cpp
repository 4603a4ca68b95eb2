#include "ogr/writing/packed_rtree.h"

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>

#include "support/relay.h"
#include "support/text.h"

namespace convex_cover {
namespace {

// A node is its depth (in the root only) and its number of cells, 16 bits each, and then for each
// cell a 64-bit ID and four floats. All are big-endian. The root is node 1.
constexpr std::size_t kHeaderBytes = 4;
constexpr std::size_t kCellBytes = 24;

float roundedUp(double value) {
  const auto rounded = static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
  if (rounded >= value) return rounded;
  const auto bits = std::bit_cast<std::int32_t>(rounded);
  return std::bit_cast<float>(bits >= 0 ? bits + 1 : bits - 1);
}

}  // namespace

void PackedRTree::addRow(std::uint32_t id, Point low, Point high) {
  level_.push_back(
      {id, -roundedUp(-low.x), roundedUp(high.x), -roundedUp(-low.y), roundedUp(high.y)});
}

void PackedRTree::appendNode(std::span<const Cell> cells, int depth, std::string& bytes) const {
  bytes.append(nodeBytes_, '\0');
  char* at = &bytes[bytes.size() - nodeBytes_];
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
}

void PackedRTree::forEachSlice(std::span<Cell> cells, std::size_t size,
                               const std::function<void(std::span<Cell>)>& take) {
  if (cells.size() <= size) return take(cells);
  const std::size_t half = (cells.size() + size - 1) / size / 2 * size;
  if (!std::ranges::is_sorted(cells, {}, &Cell::minX)) {
    take({});  // A chance to cancel.
    std::ranges::nth_element(cells, cells.begin() + half, {}, &Cell::minX);
  }
  forEachSlice(cells.first(half), size, take);
  forEachSlice(cells.subspan(half), size, take);
}

void PackedRTree::packLevel(int depth, sqlite::Rows& nodes, const std::function<void()>& pass) {
  const std::size_t capacity = (nodeBytes_ - kHeaderBytes) / kCellBytes;
  const bool isRoot = level_.size() <= capacity;
  firstId_ = level_.front().id;
  holderOf_.assign(level_.back().id - firstId_ + 1, 0);
  std::vector<Cell> parents;
  const auto across = static_cast<std::size_t>(std::sqrt(level_.size() / capacity)) + 1;
  forEachSlice(level_, capacity * across, [&](std::span<Cell> slice) {
    std::ranges::sort(slice, {}, &Cell::minY);
    for (std::size_t first = 0; first < slice.size(); first += capacity) {
      const auto cells = slice.subspan(first, std::min(capacity, slice.size() - first));
      Cell node = cells[0];
      node.id = isRoot ? 1 : nextNode_++;
      for (const Cell& cell : cells) {
        node = {node.id, std::min(node.minX, cell.minX), std::max(node.maxX, cell.maxX),
                std::min(node.minY, cell.minY), std::max(node.maxY, cell.maxY)};
        holderOf_[cell.id - firstId_] = node.id;
      }
      nodes.add(node.id);
      nodes.addBlob([&](std::string& bytes) { appendNode(cells, isRoot ? depth : 0, bytes); });
      if (!isRoot) parents.push_back(node);
    }
    pass();
  });
  level_ = std::move(parents);
}

void PackedRTree::write(sqlite3* database, const std::string& name, Progress& progress,
                        double shareBefore) {
  const std::string nodeTable = quotedName(name + "_node");
  nodeBytes_ =
      parseInteger(sqlite::Statement(database, "SELECT length(data) FROM " + nodeTable).run())
          .value_or(0);
  if (nodeBytes_ < kHeaderBytes + 2 * kCellBytes)
    throw sqlite::Error("the spatial index has no root");
  sqlite::run(database, "DELETE FROM " + nodeTable);
  sqlite::Inserter nodes(database, nodeTable, 2);

  const double work = 2.0 * level_.size();
  std::size_t done = 0;
  const auto advance = [&](std::size_t cells) {
    progress.report(shareBefore + (1 - shareBefore) * (done += cells) / work);
  };
  for (int depth = 0; !level_.empty(); ++depth) {
    relay<sqlite::Rows>(
        progress, [&](sqlite::Rows& rows, auto pass) { packLevel(depth, rows, pass); },
        [&](sqlite::Rows& rows) { advance(nodes.insert(rows) * nodeBytes_ / kCellBytes); });

    sqlite::Inserter holders(database, quotedName(name + (depth == 0 ? "_rowid" : "_parent")), 2);
    sqlite::Rows rows;
    for (std::size_t i = 0; i < holderOf_.size(); ++i) {
      if (holderOf_[i] == 0) continue;  // A row with no geometry.
      rows.add(static_cast<std::int64_t>(firstId_ + i));
      rows.add(holderOf_[i]);
      if (rows.isFull()) advance(holders.insert(rows));
    }
    holders.insert(rows);
  }
}

}  // namespace convex_cover
