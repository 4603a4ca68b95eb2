#pragma once

#include "data/table.h"
#include "ogr/writing/destination.h"

// No release marks its outputs, so they are known by their fields.
namespace convex_cover {

/// The names of the fields of what the destination would replace. Nothing if that holds no data.
std::optional<Strings> oldFieldsAt(const Destination& destination);

/// Whether they include the fields that mark the table as ours, however a format has spelled them.
bool areFieldsOf(const Table& table, const Strings& names);

}  // namespace convex_cover
