#include "tables/delimited_text.h"

#include <algorithm>
#include <tuple>

#include "support/message.h"

namespace convex_cover {
namespace {

/// Turns blocks of UTF-16 or UTF-32 into UTF-8.
class WideDecoder {
 public:
  WideDecoder(std::size_t unitBytes, bool isBigEndian)
      : unitBytes_(unitBytes), isBigEndian_(isBigEndian) {}

  /// Returns false if the block is malformed. An empty one ends the text.
  bool decode(std::string& block) {
    if (block.size() % unitBytes_ != 0 || (block.empty() && surrogate_ != 0)) return false;
    std::string text;
    for (std::size_t at = 0; at < block.size(); at += unitBytes_) {
      char32_t unit = 0;
      for (std::size_t i = 0; i < unitBytes_; ++i) {
        unit = unit << 8 | (block[at + (isBigEndian_ ? i : unitBytes_ - 1 - i)] & 0xFF);
      }
      const bool isLow = unit >> 10 == 0xDC00 >> 10;
      if (isLow != (surrogate_ != 0) || unit > 0x10FFFF) return false;
      if (isLow) unit = 0x10000 + ((surrogate_ & 0x3FF) << 10 | (unit & 0x3FF));
      surrogate_ = unit >> 10 == 0xD800 >> 10 ? unit : 0;
      if (surrogate_ == 0) appendUtf8(unit, text);
    }
    block = std::move(text);
    return true;
  }

 private:
  std::size_t unitBytes_;
  bool isBigEndian_;
  char32_t surrogate_ = 0;
};

/// Splits text into rows. A quote counts only at the start of a value, and if it has a partner at
/// the end; any other is a plain character.
struct RowSplitter {
  char separator;
  bool quotesJoin;  ///< Separators and line ends may stand between quotes.
  Strings cells = {};
  std::int64_t line = 1;
  std::int64_t lineCount = 0;  ///< Of the row.
  bool hasStrayQuote = false;

  bool endsCell(char c) const { return c == separator || c == '\n' || c == '\r'; }

  /// Takes the first row off the text; or returns false if more text may change it.
  bool take(std::string_view& text, bool isAll) {
    std::size_t count = 0;
    std::size_t at = 0;
    lineCount = 1;
    hasStrayQuote = false;
    do {
      while (at < text.size() && (text[at] == ' ' || (text[at] == '\t' && separator != '\t'))) ++at;
      if (count == cells.size()) cells.emplace_back();
      at += takeCell(text.substr(at), isAll, cells[count++]);
      if (at + 1 >= text.size() && !isAll) return false;
    } while (at < text.size() && text[at++] == separator);
    if (text.substr(at - 1).starts_with("\r\n")) ++at;
    cells.resize(count == 1 && trimmed(text.substr(0, at)).empty() ? 0 : count);
    text.remove_prefix(at);
    return true;
  }

  /// Returns its length in the text.
  std::size_t takeCell(std::string_view text, bool isAll, std::string& cell) {
    const std::size_t bare =
        std::ranges::find_if(text, [this](char c) { return endsCell(c); }) - text.begin();
    if (text.starts_with('"')) {
      const std::string_view reach = quotesJoin ? text : text.substr(0, bare);
      std::size_t close = reach.find('"', 1);
      while (close != reach.npos && reach.substr(close).starts_with("\"\"")) {
        close = reach.find('"', close + 2);
      }
      if (close == reach.npos && !isAll && quotesJoin) return text.size();
      std::size_t end = close + 1;
      while (end < text.size() && !endsCell(text[end]) && (text[end] == ' ' || text[end] == '\t')) {
        ++end;
      }
      if (close != reach.npos && (end == text.size() || endsCell(text[end]))) {
        cell = replaced(text.substr(1, close - 1), "\"\"", "\"");
        for (std::size_t i = 0; i < cell.size(); ++i) {
          lineCount += cell[i] == '\n' || (cell[i] == '\r' && cell[i + 1] != '\n') ? 1 : 0;
        }
        return end;
      }
      // A file that ends inside quotes has been cut short, however it is read.
      hasStrayQuote |= quotesJoin || (close == reach.npos && bare == text.size());
    }
    cell = trimmed(text.substr(0, bare));
    return bare;
  }

  /// Whether a value's first and last lines would be whole rows, were it not for the quotes.
  bool swallowsRows() const {
    for (std::size_t i = 0; lineCount > 1 && cells.size() > 1 && i < cells.size(); ++i) {
      const std::string_view cell = cells[i];
      const auto separators = [&](std::string_view part) -> std::size_t {
        return std::ranges::count(part, separator);
      };
      const std::size_t first = cell.find_first_of("\r\n");
      if (first != cell.npos && i + separators(cell.substr(0, first)) + 1 == cells.size() &&
          separators(cell.substr(cell.find_last_of("\r\n"))) == i) {
        return true;
      }
    }
    return false;
  }
};

class DelimitedText {
 public:
  DelimitedText(TextFile file, std::string parameter, const ReadingHints& hints, Progress& progress)
      : file_(std::move(file)), parameter_(std::move(parameter)) {
    findEncoding();
    settleQuotes(findSeparator(hints), progress);
  }

  void operator()(const CellHandler& handle) const {
    split([&](RowSplitter& row) {
      if (separator_ == ' ' && !row.cells.empty() && row.cells[0] == "#") {
        row.cells.erase(row.cells.begin());
        if (!row.cells.empty()) row.cells[0].insert(0, "#");
      }
      for (std::string& cell : row.cells) {
        if (markBytes_ == 0 && unitBytes_ == 1) file_.decode(cell);
      }
      return row.line < firstLine_ || handle(row.cells, row.line);
    });
  }

 private:
  void findEncoding() {
    using namespace std::string_view_literals;
    const std::string start = file_.open()(4);
    for (const std::string_view mark :
         {"\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv, "\xEF\xBB\xBF"sv}) {
      if (!start.starts_with(mark)) continue;
      markBytes_ = mark.size();
      unitBytes_ = mark.size() == 3 ? 1 : mark.size();
      isBigEndian_ = mark.back() == '\xFF';
      return;
    }
    // Without a mark, the zeros beside the first letters tell.
    const auto zeros = std::ranges::count(start, '\0');
    if (start.size() < 4 || zeros < 2) return;
    unitBytes_ = zeros == 2 ? 2 : 4;
    isBigEndian_ = start[0] == '\0';
  }

  Header findSeparator(const ReadingHints& hints) {
    std::string candidates = ",;\t| ";
    split([&](const RowSplitter& row) {
      const std::string text = join(row.cells, ",");
      if (!toLower(text).starts_with("sep=")) return false;
      candidates = text.size() > 4 ? text[4] : '\t';
      firstLine_ = 2;
      return false;
    });
    if (file_.separator != 0) candidates = file_.separator;
    Header best;
    char chosen = candidates[0];
    for (const char candidate : candidates) {
      separator_ = candidate;
      Header header = findHeader(std::cref(*this), hints);
      // Names hold spaces, so those separate only where nothing else names a geometry as well.
      const auto merit = [](const Header& each, char separator) {
        return std::tuple(each.namesGeometry, each.isPlain && each.namesGeometry, separator != ' ',
                          -each.line, each.names.size());
      };
      if (candidate != candidates[0] && merit(header, candidate) <= merit(best, chosen)) continue;
      best = std::move(header);
      chosen = candidate;
    }
    separator_ = chosen;
    return best;
  }

  void settleQuotes(const Header& header, Progress& progress) {
    const auto firstLineWhere = [&](auto isOdd) {
      std::int64_t found = 0;
      split([&](const RowSplitter& row) {
        progress.tick();
        const bool isRow = row.line >= header.line && !isBlank(row.cells);
        return (found = isRow && isOdd(row) ? row.line : 0) == 0;
      });
      return found;
    };
    const std::int64_t doubt = firstLineWhere(
        [](const RowSplitter& row) { return row.hasStrayQuote || row.swallowsRows(); });
    if (doubt == 0) return;
    quotesJoin_ = false;
    if (0 == firstLineWhere([&](const RowSplitter& row) {
          return row.hasStrayQuote || row.cells.size() != header.names.size();
        })) {
      return progress.inform(
          say("A quote in line {} of {} is taken for a plain character, as all "
              "rows are then of one length.",
              doubt, named(parameter_)));
    }
    quotesJoin_ = true;
    if (const auto line =
            firstLineWhere([](const RowSplitter& row) { return row.hasStrayQuote; })) {
      fail(
          "Could not read all of {}: line {} opens a quote that does not close at the end of a "
          "value. Close it, and write each quote inside quotes twice.",
          named(parameter_), line);
    }
    progress.warn(
        say("Line {} of {} opens a quoted value that seems to hold other rows. If it "
            "does, delete that quote.",
            doubt, named(parameter_)));
  }

  void split(const std::function<bool(RowSplitter&)>& handle) const {
    const ByteStream bytes = file_.open();
    bytes(markBytes_);
    WideDecoder wide(unitBytes_, isBigEndian_);
    RowSplitter row{separator_, quotesJoin_};
    std::string pending;
    for (bool isAll = false; !isAll;) {
      // A row that is not whole is split again, so blocks grow with it.
      std::string block = bytes(std::max<std::size_t>(1 << 16, 4 * pending.size()));
      isAll = block.empty();
      if (unitBytes_ > 1 && !wide.decode(block)) {
        failReading(parameter_, say("it is not complete UTF-{}", 8 * unitBytes_));
      }
      pending += block;
      if (isAll && pending.ends_with('\x1A')) pending.pop_back();  // The end of a file, under DOS.
      const std::size_t nul = pending.find('\0');
      std::string_view rest = pending;
      for (; !rest.empty() && row.take(rest, isAll); row.line += row.lineCount) {
        if (nul < pending.size() - rest.size()) {
          failReading(parameter_, say("line {} holds a NUL character", row.line));
        }
        if (!handle(row)) return;
      }
      pending.erase(0, pending.size() - rest.size());
    }
  }

  TextFile file_;
  std::string parameter_;
  char separator_ = ',';
  bool quotesJoin_ = true;
  std::size_t unitBytes_ = 1;
  std::size_t markBytes_ = 0;
  bool isBigEndian_ = false;
  std::int64_t firstLine_ = 1;  ///< 2 after a sep= line.
};

}  // namespace

CellRows rowsOfText(TextFile file, const std::string& parameter, const ReadingHints& hints,
                    Progress& progress) {
  return DelimitedText(std::move(file), parameter, hints, progress);
}

}  // namespace convex_cover
