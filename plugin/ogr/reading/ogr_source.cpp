#include "ogr/reading/ogr_source.h"

#include <algorithm>
#include <utility>

#include "ogr/projections.h"
#include "ogr/reading/layer_reader.h"
#include "ogr/reading/window_filter.h"
#include "support/message.h"

namespace convex_cover {

std::shared_ptr<OgrSource> OgrSource::open(const std::string& parameter, LayerAddress address,
                                           const ReadingHints& hints, Progress& progress) {
  const OpenDataset dataset(address, parameter, hints, progress);
  const bool isMain = parameter == "INPUT";
  const bool isChosen = !address.layer.empty() || address.layerIndex >= 0;
  Strings names =
      hints.allLayers && (isMain || !isChosen) ? dataset.spatialLayers(hints) : Strings();
  if (!isMain && names.size() == 1) address.layer = std::exchange(names, {})[0];
  std::shared_ptr<OgrSource> first;
  for (const std::string& name : names) {
    address.layer = name;
    const auto layer = std::make_shared<OgrSource>(dataset, parameter, address, hints, progress);
    layer->layerName = name;
    if (!first) {
      first = layer;
      continue;
    }
    if (address.window && !OgrProjections().areSame(layer->crs, first->crs)) {
      fail(
          "The layers of {} differ in their CRS, so one box cannot serve for all. Leave it out, or "
          "turn off {ALL_LAYERS}.",
          named(parameter));
    }
    first->otherLayers.push_back(layer);
    std::ranges::copy(layer->storage(), std::back_inserter(first->open_.storage));
  }
  if (!first) first = std::make_shared<OgrSource>(dataset, parameter, address, hints, progress);
  dataset.marks->report(dataset.dataset.get(), first->open_.layer, first->crs, hints, progress);
  return first;
}

OgrSource::OgrSource(const OpenDataset& dataset, const std::string& parameterName,
                     LayerAddress address, const ReadingHints& hints, Progress& progress)
    : address_(std::move(address)),
      open_(dataset, address_, parameterName, hints, progress),
      decoder_(parameterName, open_.encoding, open_.format->is(Format::kDbase | Format::kText)),
      overlays_(open_.marks->overlaysIn(open_.layer)),
      fillsClosedLines_(hints.fillsClosedLines) {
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
    if (hasEnough_ || overlays_.contains(record.featureId) ||
        (address_.selection && !address_.selection->contains(record.featureId)) ||
        (address_.window && !meetsWindow(record.wkb, *address_.window, fillsClosedLines_)) ||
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
