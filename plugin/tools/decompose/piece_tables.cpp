#include "tools/decompose/piece_tables.h"

#include <algorithm>

#include "tools/half_plane_table.h"

namespace convex_cover {
namespace {

using CoverIds = std::shared_ptr<const std::vector<std::int32_t>>;

/// As Convex cover numbers them: the polygons first, and only those hold pieces.
CoverIds coverIdsOfPieces(const Decomposition& decomposition) {
  std::vector<std::int32_t> ofCover(decomposition.covers.size());
  std::int32_t polygons = 0;
  for (std::size_t i = 0; i < ofCover.size(); ++i) {
    if (decomposition.covers.corners(i).size() > 2) ofCover[i] = ++polygons;
  }
  std::vector<std::int32_t> ofPiece;
  ofPiece.reserve(decomposition.coverOf.size());
  for (const std::uint32_t cover : decomposition.coverOf) ofPiece.push_back(ofCover[cover]);
  return std::make_shared<const std::vector<std::int32_t>>(std::move(ofPiece));
}

Table byPieceId(Table table) {
  table.fields.front() = {"piece_id", FieldType::kInteger, "Piece ID"};
  return table;
}

/// From a table that takes each piece for a cover.
Table pieceTable(const Table& plain, const CoverIds& coverIds) {
  Table table = byPieceId(plain);
  table.fields.insert(table.fields.begin() + 1, coverIdField());
  ++table.listField;
  table.links = std::make_shared<Table>(byPieceId(*plain.links));
  table.reordered = [reordered = plain.reordered, coverIds](const RowOrder& order) {
    return pieceTable(reordered(order), coverIds);
  };
  table.forEachRow = [rows = plain.forEachRow, coverIds,
                      width = table.fields.size()](const RowHandler& handle) {
    std::vector<Value> values(width);
    rows([&](const Row& row) {
      std::ranges::copy(row.values, values.begin() + 1);
      values[0] = row.values[0];
      values[1] = std::int64_t{(*coverIds)[std::get<std::int64_t>(row.values[0]) - 1]};
      handle({values, row.corners});
    });
  };
  return table;
}

}  // namespace

Tables pieceTables(const Decomposition& decomposition, CoverTables::Origins origins) {
  const Covers& pieces = decomposition.pieces;
  const auto plain = std::make_shared<const CoverTables>(pieces, std::move(origins));
  Table output =
      pieceTable(plain->coverTable(CoverTables::kPolygon), coverIdsOfPieces(decomposition));
  Table links = *output.links;
  links.rowCount = 0;
  std::size_t edges = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    links.rowCount += pieces.members(i).size();
    edges += pieces.corners(i).size();
  }
  output.links = std::make_shared<Table>(links);
  return {{"OUTPUT", output}, {"LINKS", links}, {"HALF_PLANES", halfPlaneTable(output, edges)}};
}

}  // namespace convex_cover
