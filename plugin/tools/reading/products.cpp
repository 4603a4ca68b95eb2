#include "tools/reading/products.h"

#include "support/message.h"

namespace convex_cover {

const Product* productOf(const Source& source) {
  static constexpr Product kProducts[] = {
      {"piece_id", "source_ids", "pieces from Convex pieces (decompose)", true},
      {"outline_id", "inclusion", "zones from Geofence (fence)", true},
      {"outline_id", "source_ids", "outlines from Enclosing outlines (outline)", true},
      {"cover_id", "over_cap", "covers from Simplify covers (simplify)", true},
      {"cell_id", "region_id", "free space from Free space as convex cells (cells)"},
      {"cell_a", "cell_b", "portals from Free space as convex cells (cells)"},
      {"from_id", "from_snap", "rows from Shortest routes (route) or Distances (distances)"},
      {"cover_a", "cover_b", "lines from Separators between covers (separators)"},
      {"fault", "met_layer", "faults from Check convex cover (check)"},
      {"source_a", "source_b", "merges from Convex cover (cover)"},
      {"cover_id", "source_id", "links from Convex cover (cover) or Simplify covers (simplify)"},
      {"piece_id", "source_id", "links from Convex pieces (decompose)"},
      {"outline_id", "source_id", "links from Enclosing outlines (outline) or Geofence (fence)"},
      {"cover_id", "c", "half-planes from Simplify covers (simplify)"},
      {"piece_id", "c", "half-planes from Convex pieces (decompose)"},
      {"cell_id", "c", "half-planes from Free space as convex cells (cells)"}};
  for (const Product& product : kProducts) {
    const int first = findField(source.fields, product.field);
    if (first >= 0 && first < findField(source.fields, product.otherField)) return &product;
  }
  return nullptr;
}

std::string whatItHolds(const Source& source) {
  return say("{} holds {}", named(source.parameter), productOf(source)->what);
}

}  // namespace convex_cover
