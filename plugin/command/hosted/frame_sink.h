#pragma once

#include "command/hosted/channel.h"
#include "data/table.h"

namespace convex_cover {

/// Tells the Python package "table", with what describes it, and then "rows" for each batch. That
/// has an entry for each field: an array of values, or the name of a form that comes in blocks.
/// The blocks go before it: first the shapes, as 32-bit sizes, points and WKB; then the fields'.
///
/// A size above 0 counts the points of a point, a segment or a closed ring. Any other is minus the
/// bytes of WKB.
void sendTable(const std::string& name, const Table& table, const std::string& crs,
               Channel& channel);

}  // namespace convex_cover
