#include "ogr/gdal_api.h"

#include <algorithm>
#include <array>

#include "geometry/wkb_writer.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool isHarmless(const std::string& warning) {
  return std::ranges::any_of(
      std::array{
          "Non closed ring",                  // It has the hull of a closed one.
          "may only be partially supported",  // A newer GeoPackage stores features in the same way.
          "invalid winding order",            // Rings count whichever way they run.
          "laundered field name",             // The writer compares the names itself.
          "XML element name", "Invalid characters have been replaced by underscores"},
      [&](const char* words) { return warning.find(words) != warning.npos; });
}

}  // namespace

std::string takeText(char* text) {
  std::string copy = orEmpty(text);
  VSIFree(text);
  return copy;
}

Strings takeList(char** list) {
  Strings copy;
  for (char** item = list; item != nullptr && *item != nullptr; ++item) copy.emplace_back(*item);
  CSLDestroy(list);
  return copy;
}

CStrings::CStrings(Strings strings) : strings_(std::move(strings)) {
  for (std::string& text : strings_) pointers_.push_back(text.data());
  pointers_.push_back(nullptr);
}

std::optional<std::string> optionValue(const Strings& options, std::string_view key) {
  for (const std::string& option : options) {
    const std::size_t equals = option.find('=');
    if (equals != option.npos && equalsIgnoringCase(option.substr(0, equals), key)) {
      return option.substr(equals + 1);
    }
  }
  return std::nullopt;
}

void addUnlessSet(Strings& options, const std::string& key, const std::string& value) {
  if (!optionValue(options, key)) options.push_back(key + '=' + value);
}

void addUnlessSet(Strings& options, std::string_view spacedOptions) {
  for (const std::string& option : split(spacedOptions, ' ')) {
    if (!optionValue(options, option.substr(0, option.find('=')))) options.push_back(option);
  }
}

GdalErrors::GdalErrors() {
  CPLPushErrorHandlerEx(keep, this);
}

GdalErrors::~GdalErrors() {
  CPLPopErrorHandler();
}

void GdalErrors::clear() {
  failure_.clear();
  warnings_.clear();
  hasMoreWarnings_ = false;
}

void GdalErrors::warnOf(const std::string& subject, Progress& progress, Strings* told) {
  if (any()) warnings_.push_back(failure_);
  if (hasMoreWarnings_) warnings_.back() += ". There are more warnings";
  const Strings warnings = warnings_;
  clear();
  for (const std::string& text : warnings) {
    if (told != nullptr && std::ranges::count(*told, text) > 0) continue;
    if (told != nullptr) told->push_back(text);
    progress.warn(say("GDAL warns of {}: {}.", subject, text));
  }
}

void CPL_STDCALL GdalErrors::keep(CPLErr severity, CPLErrorNum /*number*/, const char* message) {
  constexpr std::size_t kMostWarnings = 10;
  auto* self = static_cast<GdalErrors*>(CPLGetErrorHandlerUserData());
  if (severity < CE_Warning || (severity == CE_Warning && isHarmless(orEmpty(message)))) return;
  std::string text = withoutPassword(std::string(trimmed(orEmpty(message))));
  if (text.ends_with('.')) text.pop_back();
  if (text.empty()) text = "GDAL gives no reason";
  if (severity >= CE_Failure) {
    if (!self->any()) self->failure_ = text;
  } else if (std::ranges::count(self->warnings_, text) == 0) {
    self->hasMoreWarnings_ = self->warnings_.size() == kMostWarnings;
    if (!self->hasMoreWarnings_) self->warnings_.push_back(text);
  }
}

ScopedOption::ScopedOption(std::string key, const std::string& value) : key_(std::move(key)) {
  if (const char* before = CPLGetThreadLocalConfigOption(key_.c_str(), nullptr)) before_ = before;
  CPLSetThreadLocalConfigOption(key_.c_str(), value.c_str());
}

ScopedOption::~ScopedOption() {
  CPLSetThreadLocalConfigOption(key_.c_str(), before_ ? before_->c_str() : nullptr);
}

Dataset openDataset(const std::string& name, unsigned flags, const Strings& options,
                    const Strings& drivers) {
  return Dataset(GDALOpenEx(name.c_str(), flags | GDAL_OF_VERBOSE_ERROR, CStrings(drivers).get(),
                            CStrings(options).get(), nullptr));
}

std::string driverOf(GDALDatasetH dataset) {
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  return driver != nullptr ? GDALGetDriverShortName(driver) : "";
}

std::vector<OGRLayerH> layersOf(GDALDatasetH dataset) {
  std::vector<OGRLayerH> layers;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset); ++i) {
    if (OGRLayerH layer = GDALDatasetGetLayer(dataset, i)) layers.push_back(layer);
  }
  return layers;
}

bool hasFeatures(OGRLayerH layer) {
  OGR_L_ResetReading(layer);
  const bool found = OgrFeature(OGR_L_GetNextFeature(layer)) != nullptr;
  OGR_L_ResetReading(layer);
  return found;
}

std::vector<Strings> runSql(GDALDatasetH dataset, const std::string& sql) {
  std::vector<Strings> rows;
  OGRLayerH result = GDALDatasetExecuteSQL(dataset, sql.c_str(), nullptr, nullptr);
  if (result == nullptr) return rows;
  while (const OgrFeature feature{OGR_L_GetNextFeature(result)}) {
    Strings& row = rows.emplace_back();
    for (int i = 0; i < OGR_F_GetFieldCount(feature.get()); ++i) {
      row.emplace_back(OGR_F_GetFieldAsString(feature.get(), i));
    }
  }
  GDALDatasetReleaseResultSet(dataset, result);
  return rows;
}

OgrGeometry geometryOfWkb(std::string_view wkb) {
  OGRGeometryH geometry = nullptr;
  OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &geometry, wkb.size());
  return OgrGeometry(geometry);
}

void exportWkb(OGRGeometryH geometry, std::string& wkb) {
  if (geometry == nullptr) return wkb.clear();
  // KML may have a ring by itself or in a collection, and GDAL has no WKB for one.
  const OGRwkbGeometryType type = OGR_G_GetGeometryType(geometry);
  if (OGR_GT_Flatten(type) == wkbGeometryCollection) {
    const int count = OGR_G_GetGeometryCount(geometry);
    wkb.clear();
    wkb::append(wkb, wkb::kNativeOrder,
                wkb::kCollection + 1000 * (OGR_GT_HasZ(type) + 2 * OGR_GT_HasM(type)), count);
    std::string member;
    for (int i = 0; i < count; ++i) {
      exportWkb(OGR_G_GetGeometryRef(geometry, i), member);
      wkb += member;
    }
    return;
  }
  OgrGeometry line;
  std::size_t size = OGR_G_WkbSizeEx(geometry);
  if (size == 0) {
    line.reset(OGR_G_ForceToLineString(OGR_G_Clone(geometry)));
    geometry = line.get();
    size = OGR_G_WkbSizeEx(geometry);
  }
  wkb.resize(size);
  OGR_G_ExportToIsoWkb(geometry, static_cast<OGRwkbByteOrder>(wkb::kNativeOrder),
                       reinterpret_cast<unsigned char*>(wkb.data()));
}

std::string withoutPassword(const std::string& text) {
  std::string shown = text;
  constexpr std::string_view kKey = "password=";
  for (std::size_t at = 0; (at = toLower(shown).find(kKey, at)) != shown.npos;) {
    at += kKey.size();
    const bool isQuoted = at < shown.size() && shown[at] == '\'';
    std::size_t end = at + (isQuoted ? 1 : 0);
    while (end < shown.size() && shown[end] != (isQuoted ? '\'' : ' ')) {
      end += shown[end] == '\\' ? 2 : 1;
    }
    shown.replace(at, end - at + (isQuoted ? 1 : 0), "***");
  }
  const std::size_t scheme = shown.find("://");
  const std::size_t colon = scheme == shown.npos ? scheme : shown.find_first_of(":/ ", scheme + 3);
  const std::size_t host = colon == shown.npos ? colon : shown.find_first_of("@/ ", colon);
  if (host != shown.npos && shown[colon] == ':' && shown[host] == '@') {
    shown.replace(colon + 1, host - colon - 1, "***");
  }
  return shown;
}

FileReader::FileReader(const std::string& path) : file_(VSIFOpenL(path.c_str(), "rb")) {}

FileReader::~FileReader() {
  if (file_ != nullptr) VSIFCloseL(file_);
}

std::string FileReader::read(std::size_t most) {
  std::string block(isOpen() ? most : 0, '\0');
  if (isOpen()) block.resize(VSIFReadL(block.data(), 1, most, file_));
  return block;
}

}  // namespace convex_cover
