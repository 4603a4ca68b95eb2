#include "tables/header.h"

#include <algorithm>

#include "support/message.h"
#include "tables/coordinate_text.h"
#include "tables/geometry_columns.h"
#include "tables/length_unit.h"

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

bool isWords(std::string_view cell) {
  const std::string text = replaced(cell, "84", "");
  return !isMissingValue(text) && text.find_first_of("0123456789") == text.npos;
}

RowOfUnits findRowOfUnits(const CellRows& rows, const Header& header, const ReadingHints& hints) {
  RowOfUnits first;
  bool hasMore = false;
  rows([&](Strings& cells, std::int64_t line) {
    // Some loggers write their units as a comment of the table's width.
    const bool isRemark =
        cells.size() < header.names.size() && !cells.empty() && cells[0].starts_with('#');
    if (line <= header.line || isBlank(cells) || isRemark) return true;
    hasMore = first.line > 0;
    if (!hasMore) first = {cells, line};
    return !hasMore;
  });
  if (!hasMore) return {};
  Strings& cells = first.cells;
  cells.resize(header.names.size());
  const std::vector<std::size_t> place = geometryColumnsIn(header.names, hints);
  if (place.size() == 2 && isWords(cells[place[0]]) && isWords(cells[place[1]])) return first;
  // Else it is a row of units only if it gives no place, and has no number but a unit's power.
  const auto hasNumber = [&](std::size_t i) {
    const bool isPlace = std::ranges::count(place, i) > 0;
    return !isMissingValue(cells[i]) && !isWords(cells[i]) &&
           (isPlace || cells[i].find_first_of("-+.0123456789") == 0);
  };
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (hasNumber(i)) return {};
  }
  const auto isLength = [](const std::string& cell) {
    return metresIn(unitInCell(cell)).has_value();
  };
  if (std::ranges::none_of(cells, isLength)) first.line = 0;
  return first;
}

void noteRowOfUnits(const std::string& row, const std::string& parameter, Progress& progress) {
  progress.inform(say("{} of {} is taken for a row of units.", row, named(parameter)));
}

}  // namespace convex_cover
