#include "ogr/reading/delimited_text.h"

#include <algorithm>
#include <utility>

#include "data/geometry_columns.h"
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

/// Splits text into rows, a byte at a time. A quote counts only at the start of a value.
class RowSplitter {
 public:
  RowSplitter(char separator, const std::string& parameter, const CellHandler& handle)
      : separator_(separator), parameter_(parameter), handle_(handle) {}

  /// Returns whether to go on.
  bool take(char c) {
    const bool endsLine = c == '\r' || c == '\n';
    const bool endsCrLf = std::exchange(previous_, c) == '\r' && c == '\n';
    if (c == '\0') refuse(line_, "holds a NUL character");
    if (endsLine && !endsCrLf) ++line_;
    if (state_ == State::kQuoted) {
      if (c == '"') {
        state_ = State::kAfterQuote;
      } else {
        cell_ += c;
      }
    } else if (endsLine) {
      return endsCrLf || endRow();
    } else if (c == separator_) {
      if (c != ' ' || state_ != State::kBare || !cell_.empty()) endCell();
    } else if (state_ == State::kBare) {
      takeBare(c);
    } else if (c == '"' && state_ == State::kAfterQuote) {
      cell_ += c;
      state_ = State::kQuoted;
    } else if (c == ' ' || c == '\t') {
      state_ = State::kClosed;
    } else {
      refuse(line_, "has text after a closing quote; inside quotes, a quote is written twice");
    }
    return true;
  }

  void finish() {
    if (state_ == State::kQuoted) refuse(rowLine_, "opens a quoted value that does not end");
    if (cell_ == "\x1A") cell_.clear();  // The end of a file, under DOS.
    endRow();
  }

 private:
  enum class State { kBare, kQuoted, kAfterQuote, kClosed };

  void takeBare(char c) {
    if (c == '"' && trimmed(cell_).empty()) {
      cell_.clear();
      state_ = State::kQuoted;
    } else {
      cell_ += c;
    }
  }

  void endCell() {
    cells_.emplace_back(state_ == State::kBare ? trimmed(cell_) : cell_);
    cell_.clear();
    state_ = State::kBare;
  }

  bool endRow() {
    if (!cells_.empty() || state_ != State::kBare || !cell_.empty()) endCell();
    const bool goesOn = handle_(cells_, std::exchange(rowLine_, line_));
    cells_.clear();
    return goesOn;
  }

  [[noreturn]] void refuse(std::int64_t line, const char* fault) const {
    failReading(parameter_, say("line {} {}", line, fault));
  }

  char separator_;
  const std::string& parameter_;
  const CellHandler& handle_;
  State state_ = State::kBare;
  char previous_ = 0;
  std::int64_t line_ = 1;
  std::int64_t rowLine_ = 1;
  std::string cell_;
  Strings cells_;
};

}  // namespace

DelimitedText::DelimitedText(std::string path, std::string parameter, const ReadingHints& hints,
                             char separator)
    : path_(std::move(path)), parameter_(std::move(parameter)), separator_(separator) {
  findEncoding();
  findSeparator(hints);
}

void DelimitedText::findEncoding() {
  using namespace std::string_view_literals;
  const std::string start = FileReader(path_).read(4);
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

void DelimitedText::findSeparator(const ReadingHints& hints) {
  std::pair<bool, std::size_t> best{false, 0};  // Whether it names a geometry, and its width.
  const bool isGiven = separator_ != 0;
  for (const char candidate : std::string_view(",;\t| ")) {
    std::pair<bool, std::size_t> found{false, 0};
    char declared = 0;
    try {
      splitBy(candidate, [&](const Strings& cells, std::int64_t line) {
        const std::string text = line == 1 ? join(cells, {&candidate, 1}) : "";
        if (toLower(text).starts_with("sep=")) declared = text.size() > 4 ? text[4] : '\t';
        if (found.second == 0) found.second = cells.size();
        if (!geometryColumnsIn(cells, hints).empty()) found = {true, cells.size()};
        return !found.first && declared == 0 && line < kMostTitleRows;
      });
    } catch (const Error&) {
      // Quotes make sense only with the right separator.
    }
    if (declared != 0) {
      firstLine_ = 2;
      if (!isGiven) separator_ = declared;
      return;
    }
    // Names hold spaces, so those separate only where nothing else names a geometry.
    const bool isBetter = candidate == ' ' ? found.first && !best.first : found > best;
    if (isGiven || (separator_ != 0 && !isBetter)) continue;
    best = found;
    separator_ = candidate;
  }
}

void DelimitedText::splitBy(char separator, const CellHandler& handle) const {
  const CellHandler afterDeclaration = [&](Strings& cells, std::int64_t line) {
    return line < firstLine_ || handle(cells, line);
  };
  const GdalErrors errors;
  RowSplitter splitter(separator, parameter_, afterDeclaration);
  WideDecoder wide(unitBytes_, isBigEndian_);
  FileReader file(path_);
  file.read(markBytes_);
  for (bool hasMore = true; hasMore;) {
    std::string block = file.read(1 << 16);
    hasMore = !block.empty();
    if (errors.any()) failReading(parameter_, errors.first());
    if (unitBytes_ > 1 && !wide.decode(block)) {
      failReading(parameter_, say("it is not whole UTF-{}", 8 * unitBytes_));
    }
    for (const char c : block) {
      if (!splitter.take(c)) return;
    }
  }
  splitter.finish();
}

}  // namespace convex_cover
