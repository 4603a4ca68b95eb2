#include "job/qgis/delimited_layer.h"

#include "support/message.h"
#include "support/typed_number.h"

namespace convex_cover::qgis {
namespace {

/// QGIS reads the file by settings of its own, so our notes on it would mislead.
class NoLog : public Log {
  void inform(const std::string& /*message*/) override {}
  void warn(const std::string& /*message*/) override {}
};

void copyUnit(Source& file, Field& field, Progress& progress) {
  const int index = findField(file.fields, field.name);
  if (index < 0) return;
  const Field& own = file.fields[index];
  field.unit = own.unit;
  field.hasDecimalPoints = own.hasDecimalPoints;
  field.hasDecimalCommas = own.hasDecimalCommas;
  if (field.type == FieldType::kText || !own.hasDecimalCommas) return;
  file.read({index}, progress, [&](const Record& record) {
    const std::string text = toText(record.values[0], own.type);
    if (text.find('.') == text.npos || !readTypedNumber(text).isAmbiguous()) return;
    file.failOn(
        record.featureId,
        say("has “{}” in “{}”, where QGIS takes the thousands separator for a decimal mark. "
            "Write it with no separator.",
            text, field.name));
  });
}

}  // namespace

Input withUnitsOfText(Input input, const LayerFacts& layer, const Strings& marginFields) {
  const Uri& uri = layer.uris.at(0);
  if (uri.provider != "delimitedtext" || marginFields.empty()) return input;
  return [input = std::move(input), marginFields, path = uri.path](
             const std::string& parameter, const ReadingHints& hints, Progress& progress) {
    OpenInput opened = input(parameter, hints, progress);
    NoLog silence;
    Progress quiet(silence, 1);
    std::shared_ptr<Source> file;
    try {
      file = fileInput({path})(parameter, hints, quiet).source;
    } catch (const Error&) {
      return opened;  // Such as one that is split by a regular expression.
    }
    for (const std::string& name : marginFields) {
      copyUnit(*file, opened.source->fields[opened.source->fieldIndex(name)], quiet);
    }
    return opened;
  };
}

}  // namespace convex_cover::qgis
