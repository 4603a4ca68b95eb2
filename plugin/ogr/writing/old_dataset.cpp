#include "ogr/writing/old_dataset.h"

#include <algorithm>

#include "ogr/paths.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool containsAny(const std::string& text, const Strings& parts) {
  return std::ranges::any_of(parts,
                             [&](std::string_view part) { return text.find(part) != text.npos; });
}

/// Something in the file that GDAL does not list as a layer, or nothing.
std::string unlistedContent(const std::string& file, const Format& format) {
  if (isFolder(file)) {
    for (const std::string& entry : entriesOf(file)) {
      std::string name = fileNameOf(entry);
      if (!name.starts_with("a0") && name != "gdb" && name != "timestamps") return name;
    }
  } else if (FileReader(file).read(2) == "PK") {
    for (const std::string& entry :
         takeList(VSIReadDirRecursive(("/vsizip/{" + file + '}').c_str()))) {
      const bool isForeign =
          format.is(Format::kDbase)
              ? !isAmong(suffixOf(entry), "shp dbf " + std::string(format.sideFiles))
              : containsAny(entry,
                            {"media/", "chart", "Pictures/", "Object ", "Basic/", ".png", ".jpg"});
      if (isForeign && !entry.ends_with('/')) return entry;
    }
  } else if (!format.unlistedTags.empty()) {
    FileReader reader(file);
    for (std::string text, block; !(block = reader.read()).empty();) {
      text.erase(0, text.size() - std::min<std::size_t>(text.size(), 16)).append(block);
      if (containsAny(text, split(format.unlistedTags, ' '))) return "an overlay, a link or a tour";
    }
  }
  return {};
}

/// What GDAL says belongs to the dataset, by name. Null datasets have no files.
Strings fileNamesOf(const std::string& path, unsigned kinds) {
  const GdalErrors ignored;
  const Dataset dataset = isFolder(path) ? nullptr : openForReading(path, {}, kinds);
  if (!dataset) return {};
  Strings names = takeList(GDALGetFileList(dataset.get()));
  if (formatOf(dataset.get()).is(Format::kText) &&
      OGR_L_GetGeomType(layersOf(dataset.get()).at(0)) != wkbNone) {
    names.push_back(withoutSuffix(path) + ".prj");
  }
  for (std::string& name : names) name = toLower(fileNameOf(name));
  return names;
}

bool haveSameBytes(const std::string& a, const std::string& b) {
  FileReader first(a);
  FileReader second(b);
  for (std::string block; (block = first.read()) == second.read();) {
    if (block.empty()) return first.isOpen() && second.isOpen();
  }
  return false;
}

/// The files beside a destination that share its name, and whose they are.
class Namesakes {
 public:
  Namesakes(const Destination& destination, const std::string& mainName)
      : paths_(namesakesOf(destination.file)), notes_(destination.format().sideFiles) {
    for (const std::string& path : paths_) {
      const std::string suffix = suffixOf(path);
      // Only formats of several files take a suffix in either case for the same dataset.
      const bool isMain = destination.format().is(Format::kFileSet)
                              ? suffix == suffixOf(destination.file) || suffix == suffixOf(mainName)
                              : isSameFile(path, destination.file);
      if (!isMain) continue;
      mains_.push_back(path);
      if (notes_.empty()) continue;
      for (const std::string& name : fileNamesOf(path, GDAL_OF_VECTOR)) listed_.push_back(name);
    }
  }

  const Strings& paths() const { return paths_; }
  bool isMain(const std::string& path) const { return std::ranges::count(mains_, path) > 0; }

  bool isPartOfOld(const std::string& path) const {
    const std::string suffix = suffixOf(path);
    const bool hasIndex = std::ranges::any_of(paths_, [](const std::string& other) {
      return suffixOf(other) == "shx" || suffixOf(other) == "shp";
    });
    return isMain(path) || std::ranges::count(listed_, toLower(fileNameOf(path))) > 0 ||
           isAmong(suffix, notes_) ||
           (suffix == "xsd" && !mains_.empty() && isAmong("gfs", notes_)) ||
           (suffix == "dbf" && hasIndex && isAmong("shx", notes_));
  }

  /// The other dataset that uses the file, or nothing.
  std::string otherUserOf(const std::string& path) const {
    for (const std::string& other : paths_) {
      if (isPartOfOld(other)) continue;
      const Strings names = fileNamesOf(other, GDAL_OF_VECTOR | GDAL_OF_RASTER);
      if (std::ranges::count(names, toLower(fileNameOf(path))) > 0) return other;
    }
    return {};
  }

 private:
  Strings paths_;
  std::string_view notes_;
  Strings mains_;
  Strings listed_;
};

}  // namespace

void requireNothingElseIn(const Destination& destination) {
  const std::string& file = destination.file;
  const Format& format = destination.format();
  const bool holdsOneLayer = destination.driver.empty() || format.is(Format::kOneLayer) ||
                             (format.is(Format::kFileSet) && !isAmong(suffixOf(file), "zip shz"));
  if (!pathExists(file) || isEmptyFile(file) || holdsOneLayer) return;

  const GdalErrors errors;
  const Dataset dataset = openForReading(file, {"@LIST_ALL_TABLES=YES"});
  if (!dataset) {
    fail(
        "{} cannot be opened, so what it holds is not known: {}. Delete it, or choose another "
        "file.",
        destination.uri, errors.first());
  }
  Strings layers;
  for (OGRLayerH layer : layersOf(dataset.get())) {
    const std::string name = OGR_L_GetName(layer);
    const bool isDerived =
        format.is(Format::kDerivesLayers) && (name.ends_with("_points") || !hasFeatures(layer));
    if (!isDerived && !name.starts_with("GDB_")) layers.push_back(name);
  }
  const bool isTheLayer =
      layers.size() == 1 && (!destination.namesLayer || layers[0] == destination.layerName);
  const std::string other =
      layers.empty() || isTheLayer ? unlistedContent(file, format) : listSome(layers);
  if (other.empty()) return;
  fail(
      "{} holds more than {} would replace ({}), and its format cannot take one more safely. "
      "Choose a new file, or a GeoPackage.",
      destination.uri, named(destination.parameter), other);
}

Strings staleFilesOf(const Destination& destination, const std::string& mainName,
                     const StagedFiles& staged) {
  const Namesakes namesakes(destination, mainName);
  const Strings written = staged.names();
  Strings stale;
  for (const std::string& path : namesakes.paths()) {
    const std::string name = fileNameOf(path);
    const auto twin = std::ranges::find_if(written, [&](const std::string& fresh) {
      return isSameFile(staged.targetOf(fresh), path);
    });
    const bool isWritten = twin != written.end();
    if (!isWritten && !namesakes.isPartOfOld(path)) continue;
    if (suffixOf(path) == "shp" && suffixOf(destination.file) == "dbf" && !isWritten) {
      fail("{} is a part of {}. Choose another name for {}.", destination.uri, name,
           named(destination.parameter));
    }
    const bool isMain = namesakes.isMain(path);
    if (!isMain && isWritten && haveSameBytes(path, staged.pathFor(*twin))) continue;
    const std::string user = isMain ? "" : namesakes.otherUserOf(path);
    if (!isMain && (!user.empty() || !namesakes.isPartOfOld(path) || isFolder(path))) {
      if (!isWritten) continue;
      fail("{} needs the file {}, which exists and {}. Choose another name, or delete that file.",
           named(destination.parameter), path,
           user.empty() ? "is no part of an earlier output" : "belongs to " + fileNameOf(user));
    }
    requireLeaveToReplace(destination, path);
    if (!isWritten) stale.insert(isMain ? stale.begin() : stale.end(), name);
  }
  return stale;
}

}  // namespace convex_cover
