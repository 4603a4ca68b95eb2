// The first byte chooses a header and the options, and the rest is a file. It is refused with a
// message, or gives the same sound points each time. The same bytes, quoted, come back as cells.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>

#include "support/message.h"
#include "tables/delimited_text.h"
#include "tables/point_table.h"
#include "tables/text_table.h"

namespace convex_cover {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

class NoLog : public Log {
  void inform(const std::string& /*message*/) override {}
  void warn(const std::string& /*message*/) override {}
};

class OnlyDegrees : public Projections {
  Crs parse(const std::string& text) const override { return {text, text, 0, true, "degrees"}; }
  bool areSame(const Crs&, const Crs&) const override { return true; }
  Transform transform(const Crs&, const Crs&) const override { return {}; }
  std::optional<Globe> globeOf(const Crs&) const override { return {}; }
  Crs onGlobe(const Crs& map, const Globe&) const override { return map; }
  std::string doubtOfDatumShift(const Crs&, const Crs&, Point) const override { return {}; }
};

/// In blocks of at most `most` bytes, so that rows straddle them.
CellRows rowsOf(const std::string& text, std::size_t most, Progress& progress) {
  const auto open = [&text, most] {
    return [rest = std::string_view(text), most](std::size_t count) mutable {
      std::string block(rest.substr(0, std::min(count, most)));
      rest.remove_prefix(block.size());
      return block;
    };
  };
  return rowsOfText({open, [](std::string&) {}}, "INPUT", {}, progress);
}

/// All that a reading gives, or the message that refuses it.
std::string readAll(const std::string& text, std::size_t blockBytes, unsigned options) {
  NoLog log;
  Progress progress(log, 1);
  std::string all;
  try {
    TableCells cells{.rows = rowsOf(text, blockBytes, progress),
                     .hasHeader = options % 8 != 7,
                     .infersTypes = options % 2 == 1,
                     .parseGeometry = [](std::string&, bool) {},
                     .parseCrs = [](const std::string&) { return Crs(); }};
    std::shared_ptr<Source> table = tableOfCells(cells, "INPUT", {}, progress);
    const bool hasPoints = table->geometryType == kNoGeometry;
    if (hasPoints) table = pointsOfTable(table, {}, OnlyDegrees(), progress);
    std::int64_t lastId = 0;
    table->read({static_cast<int>(table->fields.size()) - 1}, progress, [&](const Record& record) {
      require(record.featureId > lastId);
      lastId = record.featureId;
      all.append(table->locate(lastId)).append(toText(record.values.at(0), FieldType::kText));
      all.append(record.wkb.begin(), record.wkb.end());
      if (!hasPoints || record.wkb.empty()) return;
      Point p;
      std::memcpy(&p, record.wkb.last(sizeof p).data(), sizeof p);
      require(isFinite(p) && (!table->crs || (std::abs(p.x) <= 360 && std::abs(p.y) <= 90)));
    });
  } catch (const Error& error) {
    return error.what();
  }
  return all;
}

void requireRoundTrip(std::string cell) {
  std::erase(cell, '\0');
  const std::string text = "x,y,note\n1,\"2,5\",\"" + replaced(cell, "\"", "\"\"") + "\"\n";
  NoLog log;
  Progress progress(log, 1);
  std::vector<Strings> rows;
  rowsOf(text, 8, progress)([&](const Strings& cells, std::int64_t /*line*/) {
    rows.push_back(cells);
    return true;
  });
  require(rows == std::vector<Strings>{{"x", "y", "note"}, {"1", "2,5", cell}});
}

}  // namespace
}  // namespace convex_cover

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace convex_cover;
  if (size == 0) return 0;
  constexpr std::array kHeaders{"",
                                "",
                                "id,lat,lon\n",
                                "x;y\n",
                                "lat\tN/S\tlon\tE/W\n",
                                "lat,min,sec,lon,min,sec\n",
                                "geom|x|y\n",
                                "# lon lat\n"};
  const std::string bytes(data + 1, data + size);
  const std::string text = kHeaders[data[0] % 8] + bytes;
  // A fault in UTF-16 shows a block early, so only narrow text is refused in the same words.
  const std::string whole = readAll(text, text.size() + 4, data[0] / 8);
  require(whole == readAll(text, 12, data[0] / 8) || whole.find("not complete UTF") != whole.npos);
  requireRoundTrip(bytes);
  return 0;
}
