#include "tables/geometry_columns.h"

#include <algorithm>
#include <array>

#include "geometry/wkb_reader.h"
#include "support/message.h"
#include "tables/coordinate_text.h"

namespace convex_cover {
namespace {

/// Its letters and digits in lower case, without the words that only qualify it.
std::string essenceOf(std::string_view name) {
  std::string spaced = toLower(name);
  for (const std::string_view sign : {"°", "\u00A0"}) spaced = replaced(spaced, sign, " ");
  for (char& c : spaced) {
    if (std::string_view("_-.,/()[]#\t\r\n").find(c) != std::string_view::npos) c = ' ';
  }
  std::string essence;
  for (const std::string& word : split(spaced, ' ')) {
    if (!isAmong(
            word,
            " d dd deg degree degrees dec decimal wgs wgs84 84 gps m km ft metres meters feet utm "
            "coord coords coordinate point geo location ")) {
      essence += word;
    }
  }
  return essence;
}

}  // namespace

ColumnRole roleOfColumn(std::string_view name) {
  // While the header is looked for, most cells are numbers or whole lines.
  constexpr std::size_t kLongestName = 200;
  const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  if (name.size() > kLongestName || std::ranges::none_of(name, isLetter)) return ColumnRole::kOther;
  if (equalsIgnoringCase(name.substr(0, 4), "_WKT")) return ColumnRole::kWkt;
  constexpr std::array<std::pair<ColumnRole, std::string_view>, 5> kNames{{
      {ColumnRole::kWkt, " wkt geom geometry thegeom wktgeom geomwkt geometrywkt wktgeometry "},
      {ColumnRole::kLongitude,
       " longitude lon long lng decimallongitude longitud longitudine längengrad laengengrad "
       "longitudee longitudew lone lonw longe longw longitudex xlon stoplon "},
      {ColumnRole::kLatitude,
       " latitude lat decimallatitude latitud latitudine breitengrad latituden latitudes latn "
       "lats latitudey ylat stoplat "},
      {ColumnRole::kX, " x easting eastings east xcoord xcoordinate coordx pointx rechtswert "},
      {ColumnRole::kY, " y northing northings north ycoord ycoordinate coordy pointy hochwert "},
  }};
  const std::string essence = essenceOf(name);
  for (const auto& [role, names] : kNames) {
    if (isAmong(essence, names)) return role;
  }
  return ColumnRole::kOther;
}

std::vector<std::size_t> geometryColumnsIn(const std::vector<std::string>& names,
                                           const ReadingHints& hints) {
  const auto withName = [&](const std::string& wanted) -> std::size_t {
    return std::ranges::find_if(
               names, [&](const std::string& name) { return equalsIgnoringCase(name, wanted); }) -
           names.begin();
  };
  std::vector<ColumnRole> roles(names.size());
  std::ranges::transform(names, roles.begin(), roleOfColumn);
  const auto withRole = [&](ColumnRole role) -> std::size_t {
    return std::ranges::find(roles, role) - roles.begin();
  };
  std::vector<std::vector<std::size_t>> offers;
  if (!hints.xField.empty()) {
    offers = {{withName(hints.xField), withName(hints.yField)}};
  } else {
    if (!hints.geometryField.empty() || withRole(ColumnRole::kWkt) < names.size()) {
      if (const auto columns = wktColumnsIn(names, hints); !columns.empty()) return {columns[0]};
    }
    offers = {{withRole(ColumnRole::kLongitude), withRole(ColumnRole::kLatitude)},
              {withRole(ColumnRole::kX), withRole(ColumnRole::kY)}};
  }
  for (const auto& columns : offers) {
    if (std::ranges::max(columns) < names.size()) return columns;
  }
  return {};
}

std::vector<std::size_t> wktColumnsIn(const Strings& names, const ReadingHints& hints) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < names.size() && hints.xField.empty(); ++i) {
    if (hints.geometryField.empty() ? roleOfColumn(names[i]) == ColumnRole::kWkt
                                    : equalsIgnoringCase(names[i], hints.geometryField)) {
      columns.insert(equalsIgnoringCase(names[i], "WKT") ? columns.begin() : columns.end(), i);
    }
  }
  return columns;
}

std::string otherGeometriesNote(const std::string& parameter, const Strings& columns) {
  return say(
      "{} has several geometry columns, and only “{}” is read. The others: {}. To choose one, set "
      "{GEOMETRY_FIELD}.",
      named(parameter), columns[0], listSome({columns.begin() + 1, columns.end()}));
}

void requireNoGeometry(std::string_view cell, const Source& source, std::int64_t featureId) {
  std::string spaced = toLower(cell);
  std::ranges::replace_if(
      spaced,
      [](char c) { return std::string_view("(),+-\t\r\n").find(c) != std::string_view::npos; },
      ' ');
  const std::vector<std::string> words = split(spaced, ' ');
  const auto areAmong = [](std::string_view list) {
    return [list](const std::string& word) { return isAmong(word, list); };
  };
  const bool isEmptyPoint = std::ranges::count(words, "nan") >= 2 && trimmed(cell).ends_with(')') &&
                            std::ranges::all_of(words, areAmong(" point z m zm nan "));
  if (isMissingValue(cell) || isEmptyPoint) return;
  if (std::ranges::any_of(words, areAmong(" nan inf infinity "))) {
    source.failOn(featureId, BadGeometry(BadGeometry::Cause::kNotFinite).what());
  }
  fail(
      "Could not read all of {}: {} has text in its WKT column that is no geometry. Fix or delete "
      "that row.",
      named(source.parameter), toLower(source.locate(featureId)));
}

}  // namespace convex_cover
