#pragma once

#include <functional>
#include <map>
#include <memory>

#include "data/crs.h"
#include "data/value.h"
#include "geometry/geometry_type.h"
#include "support/progress.h"

namespace convex_cover {

/// One output feature, valid until the next.
struct Row {
  std::span<const Value> values;
  std::span<const Point> corners = {};  ///< A point, a segment or a convex polygon; or else:
  std::string_view wkb = {};            ///< Empty for NULL.

  /// The geometry in either case. The result may refer to `buffer`.
  std::string_view anyWkb(std::string& buffer) const {
    if (corners.empty()) return wkb;
    buffer.clear();
    wkb::appendConvex(buffer, corners);
    return buffer;
  }
};

using RowHandler = std::function<void(const Row&)>;
using CornersOfRow = std::function<std::span<const Point>(std::size_t row)>;

/// Gives the numbers of all rows, in the order in which they are wanted.
using RowOrder = std::function<std::vector<std::uint32_t>(std::size_t count, const CornersOfRow&)>;

/// What a tool wants written. Its rows are made on demand, perhaps more than once.
struct Table {
  Fields fields;
  GeometryType geometryType = kNoGeometry;
  Crs crs;
  std::size_t rowCount = 0;  ///< For the progress bar. It is 0 only if there are no rows.
  std::function<void(const RowHandler&)> forEachRow;
  std::function<Table(const RowOrder&)> reordered;  ///< Only where any order is cheap.
  bool isRounded = false;  ///< Its coordinates were moved to suit a format, and the log says so.

  /// A field of ID lists, and the table that stands in for it where a format cannot hold one.
  int listField = -1;
  std::shared_ptr<const Table> links;
  std::string linksParameter;  ///< An output that holds those links too.

  /// Appends a field. If its name is taken, in any case of letters, it gets a number.
  void addField(Field field) {
    field.name = unusedName(fields, field.name);
    fields.push_back(std::move(field));
  }

  /// Appends a field of an input, without its text width, which need not hold here.
  void addCopiedField(Field field) {
    if (field.type != FieldType::kReal) field.width = 0;
    field.isCopied = true;
    addField(std::move(field));
  }
};

/// What the format of an output does to coordinates, for a tool that must allow for it.
struct Handover {
  bool forcesDegrees = false;  ///< They are written in WGS 84.
  bool roundsDigits = false;   ///< They keep 15 significant digits at most.
  double step = 0;             ///< They move by less than this, onto a grid of the format's own.
};

/// For a table in that CRS.
using HandoverOf = std::function<Handover(const Crs&)>;

/// By the names of their output parameters.
using Tables = std::map<std::string, Table>;

/// The texts of whole files, likewise.
using Documents = std::map<std::string, std::string>;

}  // namespace convex_cover
