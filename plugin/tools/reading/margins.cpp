#include "tools/reading/margins.h"

#include "support/typed_number.h"

namespace convex_cover {
namespace {

/// Text counts if it can be only one number.
std::optional<double> numberIn(const Value& value, FieldType type) {
  if (type == FieldType::kBoolean) return std::nullopt;
  if (const auto* real = std::get_if<double>(&value)) return *real;
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return static_cast<double>(*integer);
  if (type != FieldType::kText) return std::nullopt;
  const std::string& text = std::get<std::string>(value);
  if (const std::optional<double> plain = parseReal(trimmed(text))) return plain;
  const NumberReadings readings = readTypedNumber(text);
  if (readings.isAmbiguous()) return std::nullopt;
  return readings.withDecimalPoint ? readings.withDecimalPoint : readings.withDecimalComma;
}

}  // namespace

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
          .help =
              "Its value is added to the margin, in the same units. Every feature must have a "
              "number of at least 0.",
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

MarginReader::MarginReader(const Source& source, const Arguments& arguments,
                           std::vector<int>& wantedFields)
    : source_(source), arguments_(arguments), position_(wantedFields.size()) {
  const std::string name = arguments.text("MARGIN_FIELD");
  if (name.empty()) return;
  field_ = source.fieldIndex(name);
  wantedFields.push_back(field_);
}

double MarginReader::valueOf(const Record& record) const {
  if (field_ < 0) return 0;
  const Field& field = source_.fields[field_];
  const Value& value = record.values[position_];
  const auto number = isNull(value) ? std::nullopt : numberIn(value, field.type);
  if (number && std::isfinite(*number) && *number >= 0) return *number + 0.0;
  const std::string text = toText(value, field.type);
  source_.failOn(record.featureId,
                 say("has {} as its margin, in “{}”. Give it a number of at least 0, such as 2.5, "
                     "or 0 if it needs no margin of its own.",
                     text.empty() ? "no value" : "“" + text + "”", field.name));
}

void MarginReader::note(const Record& record, bool hasShape) {
  if (field_ >= 0) ofFeature_.push_back(hasShape ? valueOf(record) : 0);
}

void MarginReader::fill(CoverOptions& options, std::span<const std::uint32_t> featureOf,
                        const Workspace& workspace) {
  options.margin = workspace.distance("MARGIN");
  options.segments = static_cast<int>(arguments_.number("SEGMENTS"));
  if (field_ < 0) return;
  ofShape_.clear();
  for (const std::uint32_t feature : featureOf)
    ofShape_.push_back(workspace.inCrsUnits(ofFeature_[feature]));
  options.margins = ofShape_;
}

}  // namespace convex_cover
