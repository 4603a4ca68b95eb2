#include "ogr/reading/marks.h"

#include <algorithm>
#include <array>
#include <utility>

#include "ogr/paths.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

using Test = Mark::Test;

/// By its EPSG code alone, as GDAL would fetch a name that is a URL. None if it has no code.
Crs crsNamed(const std::string& name) {
  const std::string lower = toLower(name);
  const std::size_t digits = lower.find_last_not_of("0123456789") + 1;
  if (lower.find("crs84") != lower.npos) return OgrProjections().parse("EPSG:4326");
  if (digits > 0 && lower.find("epsg") == lower.npos) return {};
  return OgrProjections().parse("EPSG:" + lower.substr(digits));
}

bool isUnitOf(const Crs& crs, const std::string& unit) {
  const std::string name = toLower(unit.substr(unit.find_last_of(":/#") + 1));
  if (crs.isGeographic) return isAmong(name, "deg degree degrees 9102 9122");
  if (isAmong(name, "m metre metres meter meters 9001")) return crs.unitSize == 1;
  return isAmong(name, "ft foot feet [ft_i] [ft_us] 9002 9003") &&
         std::abs(crs.unitSize - 0.3048) < 1e-6;
}

/// Tells the marks whose test is that an element has an earlier one of its kind.
class Siblings {
 public:
  void enter(std::size_t depth) {
    if (depth >= open_.size()) open_.resize(depth + 1);
    open_[depth] = {0, open_[depth - 1].isInGeometry};
  }

  bool isSecond(const Mark& mark, std::size_t number, const Token& token) {
    std::size_t owner = token.depth - 1;
    if (mark.test == Test::kSecondGeometry) {
      if (token.prefix != "gml:" || std::exchange(open_[token.depth].isInGeometry, true))
        return false;
      owner -= std::min<std::size_t>(owner, 1);
    }
    const std::uint32_t bit = 1U << number;
    return (std::exchange(open_[owner].seen, open_[owner].seen | bit) & bit) != 0;
  }

 private:
  struct Element {
    std::uint32_t seen = 0;
    bool isInGeometry = false;
  };
  std::vector<Element> open_;
};

std::vector<std::pair<std::int64_t, std::string>> geometriesIn(OGRLayerH layer) {
  std::vector<std::pair<std::int64_t, std::string>> all;
  OGR_L_ResetReading(layer);
  while (const OgrFeature feature{OGR_L_GetNextFeature(layer)}) {
    exportWkb(OGR_F_GetGeometryRef(feature.get()),
              all.emplace_back(OGR_F_GetFID(feature.get()), "").second);
  }
  OGR_L_ResetReading(layer);
  return all;
}

}  // namespace

Marks::Marks(std::string path, const Format& format, std::string parameter, Progress& progress)
    : path_(std::move(path)), format_(format), parameter_(std::move(parameter)) {
  if (format.marks.empty() || !format.geoDomain.empty()) return;
  const GdalErrors ignored;
  Strings files{path_};
  if (const std::string prefix = std::string(format.driver) + ':'; path_.starts_with(prefix)) {
    files[0].erase(0, prefix.size());
  } else if (const std::string suffix = suffixOf(path_);
             format.is(Format::kXml) && (suffix == "kmz" || suffix == "zip" || isFolder(path_))) {
    const std::string archive = suffix == "kmz" ? "/vsizip/{" + path_ + '}' : path_;
    members_ = takeList(VSIReadDirRecursive(archive.c_str()));
    std::erase_if(members_, [](const std::string& name) { return suffixOf(name) != "kml"; });
    if (!members_.empty()) files.clear();
    for (const std::string& member : members_) files.push_back(say("{}/{}", archive, member));
  }
  for (const std::string& name : files) {
    FileReader file(name);
    scan([&] {
      progress.report(0);
      return file.read();
    });
  }
  for (const auto& [mark, finding] : found_) {
    if (mark->test == Test::kCrash)
      fail("{} has {}", named(parameter_), say(mark->words, finding.count));
  }
  if (has(Test::kOverlay)) {
    const ScopedOption option("LIBKML_READ_GROUND_OVERLAY", "NO");
    withoutOverlays_ = openForReading(path_);
  }
}

void Marks::scan(const NextBlock& next) {
  struct Wanted {
    std::string_view parent;
    std::string_view name;
    const Mark* mark;
  };
  // Nearly every token finds its bucket empty, so the hash must cost next to nothing.
  std::array<std::vector<Wanted>, 512> buckets;
  const auto bucketOf = [&](std::string_view name) -> std::vector<Wanted>& {
    const std::size_t ends = name.empty() ? 0 : name.front() * 31 + name.back();
    return buckets[(ends * 7 + name.size()) % buckets.size()];
  };
  for (const Mark& mark : format_.marks) {
    for (std::string_view rest = mark.paths; !rest.empty();) {
      const std::string_view path = rest.substr(0, rest.find(' '));
      const std::string_view name = path.substr(path.find('/') + 1);
      bucketOf(name).push_back({path.substr(0, path.find('/')), name, &mark});
      rest.remove_prefix(std::min(rest.size(), path.size() + 1));
    }
  }
  Siblings siblings;
  const auto see = [&](const Token& token) {
    if (token.depth > 0) siblings.enter(token.depth);
    for (const auto& [parent, name, mark] : bucketOf(token.name)) {
      if (name != token.name || (parent != "*" && parent != token.parent)) continue;
      const bool needsSibling = mark->test == Test::kSecond || mark->test == Test::kSecondGeometry;
      if (!needsSibling || siblings.isSecond(*mark, mark - format_.marks.data(), token)) {
        note(*mark, token);
      }
    }
  };
  if (format_.is(Format::kXml)) return scanXml(next, see);
  if (format_.is(Format::kDrawing)) return scanDxf(next, see);
  json_ = scanJson(next, see);
}

void Marks::note(const Mark& mark, const Token& token) {
  constexpr std::size_t kMostValues = 100;
  constexpr std::size_t kLongestValue = 200;
  std::string value(token.value.substr(0, kLongestValue));
  if ((mark.test == Test::kOneOf && !isAmong(value, mark.values)) ||
      (mark.test != Test::kOneOf && !mark.values.empty() && isAmong(value, mark.values)) ||
      (mark.test == Test::kWidth && !(parseReal(value).value_or(0) > 0)) ||
      (mark.test == Test::kLink && std::ranges::count(members_, value) > 0)) {
    return;
  }
  Finding& finding = found_[&mark];
  ++finding.count;
  if (mark.test == Test::kWidth && !finding.values.empty()) {
    if (parseReal(value) < parseReal(*finding.values.begin())) return;
    finding.values.clear();
  }
  if (!isUtf8(value)) std::erase_if(value, [](char c) { return (c & 0x80) != 0; });
  if (finding.values.size() < kMostValues) finding.values.insert(std::move(value));
}

bool Marks::has(Test test) const {
  return std::ranges::any_of(found_, [&](const auto& entry) { return entry.first->test == test; });
}

bool Marks::hasDroneZones() const {
  constexpr std::size_t kDeepestToCopy = 100;
  return has(Test::kDroneZone) && !json_.isCutShort && json_.depth <= kDeepestToCopy;
}

std::int64_t Marks::jsonRecords() const {
  if (json_.isCutShort) failReading(parameter_, say("record {} is cut short", json_.records + 1));
  return json_.records;
}

std::set<std::int64_t> Marks::overlaysIn(OGRLayerH layer) const {
  OGRLayerH twin = withoutOverlays_ && layer != nullptr
                       ? GDALDatasetGetLayerByName(withoutOverlays(), OGR_L_GetName(layer))
                       : nullptr;
  if (twin == nullptr) return {};
  const GdalErrors ignored;
  const auto kept = geometriesIn(twin);
  auto next = kept.begin();
  std::set<std::int64_t> overlays;
  for (const auto& [id, wkb] : geometriesIn(layer)) {
    next != kept.end() && next->second == wkb ? void(++next) : void(overlays.insert(id));
  }
  return overlays;
}

bool Marks::needDataset() const {
  return withoutOverlays_ || members_.size() > 1 || !format_.geoDomain.empty();
}

void Marks::report(GDALDatasetH dataset, OGRLayerH layer, const Crs& crs, const ReadingHints& hints,
                   Progress& progress) {
  const GdalErrors ignored;
  if (!format_.geoDomain.empty() && layer != nullptr) {
    std::string geo =
        orEmpty(GDALGetMetadataItem(layer, "geo", std::string(format_.geoDomain).c_str()));
    scan([&] { return std::exchange(geo, {}); });
  }
  for (auto [mark, finding] : found_) {
    const Test test = mark->test;
    std::erase_if(finding.values, [&](const std::string& value) {
      if (test == Test::kOtherUnit) return isUnitOf(crs, value);
      if (test != Test::kOtherCrs) return false;
      // GDAL falls back on WGS 84, so a layer in another CRS has had its name understood.
      const OgrProjections projections;
      const Crs meant = crsNamed(value);
      return meant ? projections.areSame(meant, crs) : !projections.areSame(crsNamed("4326"), crs);
    });
    if (test == Test::kFeature) {
      if (members_.size() < 2 || dataset == nullptr) continue;
      for (OGRLayerH each : layersOf(dataset)) finding.count -= OGR_L_GetFeatureCount(each, TRUE);
      finding.values = {members_.begin(), members_.end()};
    }
    if (finding.count <= 0 || finding.values.empty() ||
        (test == Test::kDroneZone && areZonesDrawn) ||
        (test == Test::kOtherCrs && hints.isCrsGiven && finding.values.size() < 2) ||
        (test == Test::kSeveralCrs && (crs || finding.values.size() < 2))) {
      continue;
    }
    const std::string values = listSome({finding.values.begin(), finding.values.end()});
    const bool isCounted = mark->words.starts_with("{}");
    progress.warn(
        say("{} has {}", named(parameter_),
            isCounted ? say(mark->words, finding.count, values) : say(mark->words, values)));
  }
}

}  // namespace convex_cover
