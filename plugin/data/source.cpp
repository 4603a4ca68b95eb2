#include "data/source.h"

#include "support/message.h"

namespace convex_cover {

std::string Source::locate(std::int64_t featureId) const {
  return say("Feature {}", featureId);
}

int Source::fieldIndex(const std::string& name) const {
  const int index = findField(fields, name);
  if (index < 0) {
    fail("{} has no field “{}”. Choose one of: {}.", named(parameter), name,
         join(namesOf(fields), ", "));
  }
  return index;
}

void Source::failOn(std::int64_t featureId, const std::string& fault) const {
  fail("{} of {} {}", locate(featureId), named(parameter), fault);
}

void Source::warnOfLostDigits(const Record& record, const std::vector<int>& wantedFields,
                              std::string_view reader, Progress& progress) {
  for (std::size_t i = 0; i < wantedFields.size(); ++i) {
    const Field& field = fields[wantedFields[i]];
    if (hasLostDigits(record.values[i], field) && roundedFields_.insert(field.name).second) {
      progress.warn(
          say("“{}” of {} has numbers of over 15 digits, which {} rounds. Store them as text.",
              field.name, named(parameter), reader));
    }
  }
}

void failReading(const std::string& parameter, const std::string& cause) {
  fail(
      "Could not read all of {}: {}. The source is damaged, cut short or has changed. Restore or "
      "export it again, and run again.",
      named(parameter), cause);
}

}  // namespace convex_cover
