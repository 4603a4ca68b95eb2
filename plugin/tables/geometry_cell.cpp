#include "tables/geometry_cell.h"

#include <charconv>

#include "support/text.h"

namespace convex_cover {

GeometryCell splitGeometryCell(std::string_view cell) {
  if (const std::size_t end = cell.find(';');
      equalsIgnoringCase(cell.substr(0, 5), "SRID=") && end != cell.npos) {
    const std::optional<std::int64_t> srid = parseInteger(trimmed(cell.substr(5, end - 5)));
    if (srid) return {std::string(trimmed(cell.substr(end + 1))), false, *srid};
  }
  constexpr std::size_t kHeaderBytes = 9;  // The byte order, the type, and a count or the SRID.
  if (cell.size() < 2 * kHeaderBytes || cell.size() % 2 != 0 || !cell.starts_with('0') ||
      cell.find_first_not_of("0123456789abcdefABCDEF") != cell.npos) {
    return {std::string(cell)};
  }
  GeometryCell wkb{{}, true};
  for (std::size_t at = 0; at < cell.size(); at += 2) {
    unsigned char byte = 0;
    std::from_chars(&cell[at], &cell[at] + 2, byte, 16);
    wkb.geometry += static_cast<char>(byte);
  }
  constexpr char kHasSrid = 0x20;
  const bool isBigEndian = wkb.geometry[0] == 0;
  char& flags = wkb.geometry[isBigEndian ? 1 : 4];
  if ((flags & kHasSrid) == 0) return wkb;
  flags ^= kHasSrid;
  for (int i = 0; i < 4; ++i) {
    wkb.srid = wkb.srid << 8 | (wkb.geometry[isBigEndian ? 5 + i : 8 - i] & 0xFF);
  }
  wkb.geometry.erase(5, 4);
  return wkb;
}

bool isGeometryCell(std::string_view cell) {
  return cell.find_first_of("({") != cell.npos || toUpper(cell).ends_with(" EMPTY") ||
         splitGeometryCell(cell).isBinary;
}

}  // namespace convex_cover
