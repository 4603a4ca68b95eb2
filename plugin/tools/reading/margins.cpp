#include "tools/reading/margins.h"

#include "support/message.h"

namespace convex_cover {

double sumRoundedUp(double a, double b) {
  const double sum = a + b;
  return sum - std::max(a, b) < std::min(a, b) ? std::nextafter(sum, HUGE_VAL) : sum;
}

Parameter marginParameter() {
  return {.name = "MARGIN",
          .kind = Parameter::Kind::kDistance,
          .label = "Margin",
          .help =
              "Each shape first grows by at least this much, so the results keep this "
              "clearance round it.",
          .byDefault = 0.0,
          .addedField = "MARGIN_FIELD"};
}

Parameter marginFieldParameter() {
  return {.name = "MARGIN_FIELD",
          .kind = Parameter::Kind::kField,
          .label = "Field with a margin for each feature",
          .help = say("Its value is added to the margin. {UNITS} gives its unit, unless the table "
                      "does, as in radius_km or “5 NM”. Every feature must have a number of at "
                      "least 0."),
          .isOptional = true};
}

Parameter segmentsParameter() {
  return {.name = "SEGMENTS",
          .kind = Parameter::Kind::kInteger,
          .label = "Segments of the margin",
          .help = "The segments in a quarter circle. They lie outside the true circle.",
          .byDefault = std::int64_t{CoverOptions().segments},
          .isAdvanced = true,
          .least = 1,
          .most = kMaxSegments};
}

Strings marginFields(const Arguments& arguments) {
  if (arguments.tool().find("MARGIN_FIELD") == nullptr) return {};
  Strings names = arguments.texts("MARGIN_FIELD");
  for (const std::string& name : arguments.texts("MARGIN")) names.push_back(name);
  return names;
}

MarginReader::MarginReader(const Source& source, const Arguments& arguments,
                           std::vector<int>& wantedFields)
    : arguments_(arguments) {
  for (const std::string& name : marginFields(arguments)) {
    columns_.emplace_back(source, name, arguments, wantedFields);
  }
}

double MarginReader::valueOf(const Record& record) const {
  double sum = 0;
  for (const MarginColumn& column : columns_) sum = sumRoundedUp(sum, column.valueOf(record));
  return sum;
}

void MarginReader::note(const Record& record, bool hasShape) {
  double sum = 0;
  for (MarginColumn& column : columns_) sum = sumRoundedUp(sum, column.take(record, hasShape));
  if (!columns_.empty()) ofFeature_.push_back(sum);
}

void MarginReader::fill(CoverOptions& options, std::span<const std::uint32_t> featureOf,
                        const Workspace& workspace) {
  options.margin = workspace.distance("MARGIN");
  options.segments = static_cast<int>(arguments_.number("SEGMENTS"));
  if (columns_.empty()) return;
  for (const MarginColumn& column : columns_) column.requireAgreement(workspace.progress());
  ofShape_.clear();
  for (const std::uint32_t feature : featureOf)
    ofShape_.push_back(workspace.inCrsUnits(ofFeature_[feature]));
  options.margins = ofShape_;
}

}  // namespace convex_cover
