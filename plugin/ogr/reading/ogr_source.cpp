#include "ogr/reading/ogr_source.h"

#include <utility>

#include "ogr/reading/layer_reader.h"
#include "ogr/reading/window_filter.h"

namespace convex_cover {

OgrSource::OgrSource(const std::string& parameterName, LayerAddress address,
                     const ReadingHints& hints, Progress& progress)
    : address_(std::move(address)),
      open_(address_, parameterName, hints, progress),
      decoder_(parameterName, open_.encoding, open_.format->is(Format::kDbase | Format::kText)) {
  const GdalErrors ignored;
  if (open_.format->is(Format::kText)) {
    reader_ =
        openTextTable(open_.path, parameterName, hints, address_.openOptions, decoder_, progress);
  } else if (open_.format->is(Format::kSheet)) {
    reader_ = openSheet(open_.layer, parameterName, hints, progress);
  } else {
    reader_ = readerOfLayer(open_, parameterName, address_.where,
                            hints.xField.empty() ? address_.window : std::nullopt, decoder_,
                            hasEnough_, progress);
  }
  Source::operator=(*reader_);
  if (open_.format->is(Format::kText | Format::kSheet) && !address_.where.empty()) {
    setFilter(tableFilter_.emplace(fields).layer(), address_.where, *this);
  }
  if (geometryType == kNoGeometry || !hints.xField.empty())
    window = std::exchange(address_.window, {});
  // A server may give its rows in another order each time.
  isRepeatable = address_.isOnDisk() && !open_.format->is(Format::kVirtual);
}

void OgrSource::read(const std::vector<int>& wantedFields, Progress& progress,
                     const RecordHandler& handle) {
  std::vector<int> wanted = wantedFields;
  for (int i = 0; tableFilter_ && i < std::ssize(fields); ++i) wanted.push_back(i);
  std::int64_t given = 0;
  hasEnough_ = address_.limit == 0;
  reader_->read(wanted, progress, [&](const Record& record) {
    if (hasEnough_ || (address_.selection && !address_.selection->contains(record.featureId)) ||
        (address_.window && !meetsWindow(record.wkb, *address_.window)) ||
        (tableFilter_ && !tableFilter_->passes(record))) {
      return;
    }
    hasEnough_ = ++given == address_.limit;
    if (!tableFilter_) return handle(record);
    handle({record.featureId,
            record.wkb,
            {record.values.begin(), record.values.end() - std::ssize(fields)}});
  });
  decoder_.warnOfGuess(progress);
}

std::string OgrSource::locate(std::int64_t featureId) const {
  return reader_->locate(featureId);
}

}  // namespace convex_cover
