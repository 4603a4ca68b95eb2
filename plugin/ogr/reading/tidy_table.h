#pragma once

#include "data/source.h"
#include "ogr/reading/delimited_text.h"
#include "ogr/reading/text_decoder.h"
#include "ogr/scratch_folder.h"

namespace convex_cover {

/// A table as people save it, copied to a plain CSV file that GDAL reads without guessing: UTF-8,
/// commas, the header first, and no empty rows.
class TidyTable {
 public:
  static std::unique_ptr<TidyTable> ofText(const std::string& path, const std::string& parameter,
                                           const ReadingHints& hints, const Strings& openOptions,
                                           Progress& progress);

  /// The sheet was opened with no header and with all its cells as text.
  static std::unique_ptr<TidyTable> ofSheet(OGRLayerH sheet, const std::string& parameter,
                                            const ReadingHints& hints, Progress& progress);

  /// `openOptions` are the user's.
  Dataset open(Strings openOptions) const;

  /// The column that GDAL takes the geometry from, or -1.
  int wktColumn() const { return wktColumn_; }

  /// The ID of the row that has this one in the copy: from 1 in text, and its row in a sheet.
  std::int64_t featureId(std::int64_t idInCopy) const { return rows_.at(idInCopy - 1).featureId; }
  std::size_t rowCount() const { return rows_.size(); }

  /// "Line 7" or "Row 7".
  std::string locate(std::int64_t featureId) const;

 private:
  struct Origin {
    std::int64_t featureId;
    std::int64_t line;
  };
  using Rows = std::function<void(const CellHandler&)>;

  TidyTable(std::string parameter, bool isSheet)
      : parameter_(std::move(parameter)), isSheet_(isSheet) {}

  /// Returns the header's line.
  std::int64_t findHeader(const Rows& rows, const ReadingHints& hints);
  void nameColumns(const ReadingHints& hints);
  void copyRows(const Rows& rows, std::int64_t headerLine, Progress& progress);
  void fitToHeader(Strings& cells, std::int64_t line) const;
  void writeFile(const std::string& name, const std::string& text, bool appends = false) const;

  std::string parameter_;
  bool isSheet_;
  ScratchFolder folder_;
  Strings header_;
  std::size_t leastCells_ = 0;
  int wktColumn_ = -1;
  std::vector<Origin> rows_;
};

}  // namespace convex_cover
