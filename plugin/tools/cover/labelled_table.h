#pragma once

#include <deque>

#include "tools/cover/cover_tables.h"

namespace convex_cover {

struct KeptFeature {
  std::string wkb;            ///< In the CRS of the covers.
  std::vector<Value> values;  ///< Of all the source's fields.
};

/// The source's features with their cover_id, split where their parts lie in several covers.
Table labelledTable(const std::shared_ptr<const CoverTables>& covers, const Source& source,
                    std::deque<KeptFeature> features);

}  // namespace convex_cover
