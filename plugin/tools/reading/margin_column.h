#pragma once

#include "tables/decimal_marks.h"
#include "tables/length_unit.h"
#include "tools/arguments.h"

namespace convex_cover {

/// The field of a margin that a host has computed, for each feature and in UNITS. The space keeps
/// it apart from the fields of any likely layer.
inline constexpr std::string_view kEvaluatedMargin = "evaluated margin";

/// A field of margins. Their unit may stand in each cell, in a column of units, in the row of units
/// or in the field's name; with none, it is that of the run. Each failure names a cell.
class MarginColumn {
 public:
  /// Appends what it needs to `wantedFields`. Fails if the source lacks the field.
  MarginColumn(const Source& source, const std::string& name, const Arguments& arguments,
               std::vector<int>& wantedFields);

  /// In UNITS. Fails unless it is a finite length of at least 0.
  double valueOf(const Record& record) const { return read(record).length; }

  /// The same, for each feature in turn. One with no shape needs no value.
  double take(const Record& record, bool hasShape);

  /// After the last feature: fails if some cells put the meaning of others in doubt, and warns
  /// if none bears out a decimal point.
  void requireAgreement(Progress& progress) const;

  /// Says where the unit comes from. `unitOfRun` is in the plural.
  void log(const std::string& unitOfRun, Progress& progress) const;

 private:
  struct Cell {
    std::int64_t featureId;
    std::string text;
  };
  struct Reading {
    double length;
    std::string unit;  ///< Empty if none is stated.
    bool isGuessed;    ///< It may have a thousands separator, and the table does not tell.
  };

  Reading read(const Record& record) const;
  std::string unitOf(const Record& record, std::string_view inCell) const;
  double scaleOf(const std::string& unit, const Record& record) const;
  Cell cellOf(const Record& record) const;
  [[noreturn]] void refuse(const Cell& cell, const std::string& why) const;

  const Source& source_;
  int index_;
  const Field& field_;
  std::size_t position_;  ///< Among a record's values. That of the column of units is next.
  UnitColumn unitColumn_;
  std::string unitInRow_;
  std::string unitInName_;
  std::optional<double> metresInUnit_;  ///< Of the run.

  DecimalMarks marks_;
  std::optional<Cell> guessed_;
  std::optional<Cell> withoutUnit_;
  std::string otherUnit_;  ///< One that is stated, and is not that of the run.
};

}  // namespace convex_cover
