#include "tables/header.h"

#include <algorithm>

#include "tables/geometry_columns.h"

namespace convex_cover {

Header findHeader(const CellRows& rows, const ReadingHints& hints) {
  constexpr int kMostTitles = 100;
  int titles = 0;
  Header best;
  rows([&](Strings& cells, std::int64_t line) {
    if (isBlank(cells)) return true;
    const bool isPlain = !cells[0].starts_with('#');
    const bool namesGeometry = !geometryColumnsIn(cells, hints).empty();
    // Of two comments, the later is nearer to the data.
    if (std::pair(namesGeometry, isPlain) >= std::pair(best.namesGeometry, best.isPlain) &&
        (namesGeometry || !best.isPlain)) {
      best = {cells, line, namesGeometry, isPlain};
    }
    return !(namesGeometry && isPlain) && (titles += isPlain ? 1 : 0) < kMostTitles;
  });
  return best;
}

bool isBlank(const Strings& cells) {
  return std::ranges::all_of(cells, &std::string::empty);
}

}  // namespace convex_cover
