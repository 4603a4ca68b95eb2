#include "tools/check/verdict.h"

#include <array>

#include "tools/reading/ids.h"

namespace convex_cover {
namespace {

Table faultTable(std::vector<FaultRow> faults, const Crs& crs, FieldType idType) {
  Table table;
  table.geometryType = wkb::kPoint;
  table.crs = crs;
  table.rowCount = faults.size();
  table.fields = {{"fault", FieldType::kText, "Fault"},
                  {"layer", FieldType::kText, "Layer"},
                  {"feature_id", idType, "Feature ID"},
                  {"met_layer", FieldType::kText, "Layer of the cover that it meets"},
                  {"met_id", idType, "Feature ID of the cover that it meets"}};
  table.forEachRow = [idType, rows = std::make_shared<const std::vector<FaultRow>>(
                                  std::move(faults))](const RowHandler& handle) {
    for (const FaultRow& fault : *rows) {
      handle({std::array<Value, 5>{fault.kind, fault.origin.layer,
                                   toValue(fault.origin.featureId, idType), fault.other.layer,
                                   toValue(fault.other.featureId, idType)},
              {&fault.where, 1}});
    }
  };
  return table;
}

}  // namespace

Results verdictOn(std::vector<FaultRow> faults, const std::string& checked,
                  const std::string& ifNone, const Crs& crs, const Run& run) {
  std::vector<std::string> counts;
  for (std::size_t first = 0, end = 0; first < faults.size(); first = end) {
    while (end < faults.size() && std::string_view(faults[end].kind) == faults[first].kind) ++end;
    counts.push_back(say("{} {}", end - first, faults[first].kind));
  }
  Results results{.tables = {},
                  .scalars = {{"VALID", faults.empty()}},
                  .summary = faults.empty() ? ifNone
                                            : say("Found {} fault{|s} in {}: {}.", faults.size(),
                                                  checked, join(counts, ", "))};
  const FieldType idType =
      run.arguments.flag("ALL_LAYERS") ? FieldType::kText : FieldType::kInteger64;
  results.tables["OUTPUT"] = faultTable(std::move(faults), crs, idType);
  return results;
}

}  // namespace convex_cover
