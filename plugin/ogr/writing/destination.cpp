#include "ogr/writing/destination.h"

#include <algorithm>

#include "ogr/paths.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool writesVectors(GDALDriverH driver) {
  return driver != nullptr && GDALGetMetadataItem(driver, GDAL_DCAP_VECTOR, nullptr) != nullptr &&
         GDALGetMetadataItem(driver, GDAL_DCAP_CREATE, nullptr) != nullptr;
}

/// Root may write to any file, but one that nobody has the right to write is meant to stay.
bool isReadOnly(const std::string& file) {
  std::error_code error;
  const fs::perms rights = fs::status(toPath(file), error).permissions();
  const fs::perms writing =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  return (rights & writing) == fs::perms::none || (!isFolder(file) && !mayWrite(file));
}

}  // namespace

Destination Destination::parse(const std::string& parameter, const std::string& text) {
  constexpr std::string_view kLayer = "|layername=";
  const std::size_t bar = text.find(kLayer);
  const std::string layer = bar != text.npos ? text.substr(bar + kLayer.size()) : "";
  return {parameter, text.substr(0, bar), layer, !layer.empty()};
}

void Destination::resolveFile() {
  while (uri.size() > 1 && uri.ends_with('/')) uri.pop_back();
  if (shownName.empty()) shownName = uri;
  file = resolvedPath(uri);
  std::error_code error;
  const bool isOrdinary = !pathExists(file) || fs::is_regular_file(toPath(file), error) ||
                          (isFolder(file) && format().is(Format::kFolder));
  if (uri.starts_with("/vsi") || !isOrdinary || !isFolder(folderOf(file))) {
    fail("{} cannot be written to {}. Choose an ordinary file in a folder that exists.",
         named(parameter), withoutPassword(uri));
  }
  if (!pathExists(file)) return;
  if (isReadOnly(file)) fail("{} is read-only. Make it writable, or choose another file.", uri);
  if (!(isDatabaseFile() && namesLayer)) requireLeaveToReplace(*this, uri);
}

void Destination::resolve() {
  if (driver.empty()) driver = driverForPath(uri);
  if (driver.empty()) {
    fail("The format of {} is not clear from the name {}. End it in a suffix such as .gpkg.",
         named(parameter), withoutPassword(uri));
  }
  GDALDriverH found = GDALGetDriverByName(driver.c_str());
  if (!writesVectors(found)) {
    fail("This GDAL cannot write the format “{}”. Choose another, such as GPKG.", driver);
  }
  driver = GDALGetDriverShortName(found);
  resolveFile();
  if (!namesLayer) layerName = withoutSuffix(fileNameOf(uri));
  if (!namesLayer && suffixOf(layerName) == "shp") layerName = withoutSuffix(layerName);
  // Any name will do for a file, but not for a table.
  const bool startsBadly = layerName.find_first_of("`~!@#$%^&*()+-={}|[]\\:\";'<>?,./") == 0;
  if (!namesLayer && isDatabaseFile() && (startsBadly || isReservedTableName(layerName))) {
    layerName = "layer_" + layerName;
  }
}

bool isReservedTableName(const std::string& table) {
  const std::string name = toLower(table);
  return isHostTable(name) || name.starts_with("gpkg") || name.starts_with("sqlite_") ||
         name.starts_with("rtree_") ||
         (name.ends_with("geometry_columns") && !name.starts_with("layer_")) ||
         name.starts_with("spatial_ref_sys");
}

std::string driverForPath(const std::string& path) {
  const std::string name = toLower(path.ends_with('/') ? path.substr(0, path.size() - 1) : path);
  if (const Format& usual = formatOfPath(name); !usual.driver.empty())
    return std::string(usual.driver);
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    if (!writesVectors(driver)) continue;
    const Strings suffixes =
        split(orEmpty(GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, nullptr)), ' ');
    if (std::ranges::count(suffixes, suffixOf(name)) > 0) return GDALGetDriverShortName(driver);
  }
  return {};
}

void failWriting(const std::string& parameter, const std::string& cause) {
  fail(
      "Could not write {}: {}\nEarlier results are unchanged. Check the free space and your right "
      "to write there, close any program that is using it, or choose another place or format.",
      named(parameter), cause);
}

void requireLeaveToReplace(const Destination& destination, const std::string& what) {
  if (destination.mayReplace) return;
  fail("{} exists. Give {OVERWRITE} to replace it, or choose another name for {}.", what,
       named(destination.parameter));
}

}  // namespace convex_cover
