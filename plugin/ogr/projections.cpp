#include "ogr/projections.h"

#include <algorithm>
#include <numbers>

#include <array>
#include "support/message.h"

namespace convex_cover {
namespace {

SpatialReference newReference() {
  SpatialReference reference(OSRNewSpatialReference(nullptr));
  OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

std::string nameOfReference(OGRSpatialReferenceH reference) {
  std::string name = orEmpty(OSRGetName(reference));
  const std::string code = orEmpty(OSRGetAuthorityCode(reference, nullptr));
  if (!code.empty()) {
    return name + " (" + orEmpty(OSRGetAuthorityName(reference, nullptr)) + ':' + code + ')';
  }
  if (name != "unknown" && name != "unnamed") return name;
  char* definition = nullptr;
  OSRExportToProj4(reference, &definition);
  const std::string proj = replaced(takeText(definition), " +no_defs", "");
  return proj.empty() ? name : proj;
}

std::string pluralOfUnit(const std::string& unit) {
  const std::string lower = toLower(unit);
  if (lower == "metre" || lower == "meter") return "metres";
  if (lower.find("foot") != lower.npos)
    return replaced(replaced(unit, "foot", "feet"), "Foot", "feet");
  return lower.starts_with("degree") ? "degrees" : "units of " + unit;
}

Transform transformOwning(OGRCoordinateTransformationH handle) {
  if (handle == nullptr) return {};
  const std::shared_ptr<void> transformation(
      handle, [](OGRCoordinateTransformationH made) { OCTDestroyCoordinateTransformation(made); });
  return [transformation, handle](std::span<Point> points) {
    const GdalErrors reportedAsInfinite;
    std::vector<double> x(points.size());
    std::vector<double> y(points.size());
    std::vector<int> succeeded(points.size());
    std::ranges::transform(points, x.begin(), &Point::x);
    std::ranges::transform(points, y.begin(), &Point::y);
    OCTTransformEx(handle, static_cast<int>(points.size()), x.data(), y.data(), nullptr,
                   succeeded.data());
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = succeeded[i] != 0 ? Point{x[i], y[i]} : Point{HUGE_VAL, HUGE_VAL};
    }
  };
}

}  // namespace

Crs toCrs(OGRSpatialReferenceH reference) {
  if (reference == nullptr) return {};
  const GdalErrors ignored;
  const std::string name = toLower(replaced(orEmpty(OSRGetName(reference)), "_", " "));
  if (name.find("undefined geographic srs") != name.npos || name == "undefined cartesian srs" ||
      name == "undefined srs") {
    return {};
  }
  Crs crs;
  char* text = nullptr;
  OSRExportToWktEx(reference, &text, CStrings({"FORMAT=WKT2_2018"}).get());
  crs.wkt = takeText(text);
  if (!crs) return {};
  crs.name = nameOfReference(reference);
  crs.epoch = OSRGetCoordinateEpoch(reference);
  crs.isGeographic = OSRIsGeographic(reference) != 0;
  char* unit = nullptr;
  crs.unitSize = crs.isGeographic ? OSRGetAngularUnits(reference, &unit) * 180 / std::numbers::pi
                                  : OSRGetLinearUnits(reference, &unit);
  crs.unit = pluralOfUnit(orEmpty(unit));
  if (crs.unit == "degrees") crs.unitSize = 1;
  return crs;
}

SpatialReference toReference(const Crs& crs) {
  if (!crs) return nullptr;
  SpatialReference reference = newReference();
  OSRSetFromUserInput(reference.get(), crs.wkt.c_str());
  if (crs.epoch > 0) OSRSetCoordinateEpoch(reference.get(), crs.epoch);
  return reference;
}

SpatialReference toStoredReference(const Crs& crs) {
  const GdalErrors ignored;
  SpatialReference reference = toReference(crs);
  if (!reference || crs.isGeographic || OSRGetAuthorityCode(reference.get(), nullptr) != nullptr) {
    return reference;
  }
  const SpatialReference guess = toReference(crs);
  OSRAutoIdentifyEPSG(guess.get());
  const std::string code = orEmpty(OSRGetAuthorityCode(guess.get(), nullptr));
  if (!code.empty() && !OgrProjections().areSame(OgrProjections().parse("EPSG:" + code), crs)) {
    const auto ownCode = static_cast<int>(100'000 + std::hash<std::string>()(crs.wkt) % 800'000);
    OSRSetAuthority(reference.get(), "PROJCS", "CUSTOM", ownCode);
  }
  return reference;
}

Crs withEpsgCode(const Crs& crs) {
  const GdalErrors ignored;
  const auto isEpsg = [](OGRSpatialReferenceH reference) {
    return orEmpty(OSRGetAuthorityName(reference, nullptr)) == "EPSG";
  };
  const SpatialReference reference = toReference(crs);
  if (!reference || isEpsg(reference.get())) return crs;
  int count = 0;
  int* confidence = nullptr;
  OGRSpatialReferenceH* matches = OSRFindMatches(reference.get(), nullptr, &count, &confidence);
  VSIFree(confidence);
  Crs found;
  for (int i = 0; i < count && !found; ++i) {
    const Crs match = toCrs(matches[i]);
    if (isEpsg(matches[i]) && OgrProjections().areSame(match, crs)) found = match;
  }
  OSRFreeSRSArray(matches);
  return found;
}

Transform transformByOperation(const std::string& operation, bool isReversed) {
  const GdalErrors ignored;
  OGRCoordinateTransformationOptionsH options = OCTNewCoordinateTransformationOptions();
  OCTCoordinateTransformationOptionsSetOperation(options, operation.c_str(), isReversed ? 1 : 0);
  OGRCoordinateTransformationH handle = OCTNewCoordinateTransformationEx(nullptr, nullptr, options);
  OCTDestroyCoordinateTransformationOptions(options);
  return transformOwning(handle);
}

Crs OgrProjections::parse(const std::string& text) const {
  const GdalErrors ignored;
  const SpatialReference reference = newReference();
  const bool isKnown =
      OSRSetFromUserInput(reference.get(), std::string(trimmed(text)).c_str()) == OGRERR_NONE;
  return isKnown ? toCrs(reference.get()) : Crs();
}

bool OgrProjections::areSame(const Crs& a, const Crs& b) const {
  if (!a || !b || a.wkt == b.wkt) return a.wkt == b.wkt && a.epoch == b.epoch;
  const GdalErrors ignored;
  CStrings options({"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES"});
  return OSRIsSameEx(toReference(a).get(), toReference(b).get(), options.get()) != 0;
}

Transform OgrProjections::transform(const Crs& from, const Crs& to) const {
  if (!from || !to) return {};
  const GdalErrors ignored;
  return transformOwning(
      OCTNewCoordinateTransformation(toReference(from).get(), toReference(to).get()));
}

std::optional<Globe> OgrProjections::globeOf(const Crs& crs) const {
  const GdalErrors ignored;
  const SpatialReference reference = toReference(crs);
  if (!reference || (OSRIsProjected(reference.get()) == 0 && !crs.isGeographic))
    return std::nullopt;
  // About a rotated pole, degrees are no longitudes and latitudes.
  if (OSRIsDerivedGeographic(reference.get()) != 0) return globeOf(parse("EPSG:4326"));
  const SpatialReference base(OSRCloneGeogCS(reference.get()));
  if (!base) return std::nullopt;
  if (toCrs(base.get()).unitSize != 1) {
    OSRSetAngularUnits(base.get(), "degree", std::numbers::pi / 180);
  }
  return Globe{toCrs(base.get()), OSRGetSemiMajor(base.get(), nullptr),
               OSRGetSemiMinor(base.get(), nullptr),
               OSRGetNormProjParm(reference.get(), SRS_PP_CENTRAL_MERIDIAN, 0, nullptr)};
}

Crs OgrProjections::onGlobe(const Crs& map, const Globe& globe) const {
  if (!map || globe.crs.name.starts_with("WGS 84") || areSame(globe.crs, parse("EPSG:4326")))
    return map;
  const GdalErrors ignored;
  const SpatialReference moved = toReference(map);
  const SpatialReference base = toReference(globe.crs);
  const std::string name = orEmpty(OSRGetName(moved.get()));
  OSRCopyGeogCSFrom(moved.get(), base.get());
  if (!name.starts_with("WGS 84")) return toCrs(moved.get());
  OSRSetProjCS(moved.get(), replaced(name, "WGS 84", orEmpty(OSRGetName(base.get()))).c_str());
  const Crs coded = withEpsgCode(toCrs(moved.get()));
  return coded ? coded : toCrs(moved.get());
}

std::string OgrProjections::doubtOfDatumShift(const Crs& from, const Crs& to, Point place) const {
  const std::optional<Globe> a = globeOf(from);
  const std::optional<Globe> b = globeOf(to);
  // A datum on the ellipsoid of WGS 84 is centred as that is, and so is a named one on GRS 80.
  const auto isWgs84 = [](const Globe& globe) {
    const bool isNamed = toLower(globe.crs.wkt).find("unknown") == std::string::npos;
    return globe.semiMajorAxis == 6378137 &&
           std::abs(globe.semiMinorAxis - 6356752.314245) < (isNamed ? 1e-3 : 1e-5);
  };
  if (!a || !b || areSame(a->crs, b->crs) || (isWgs84(*a) && isWgs84(*b))) return {};
  const GdalErrors ignored;
  const SpatialReference source = toReference(from);
  const SpatialReference target = toReference(to);
  const std::string datum = orEmpty(OSRGetAttrValue(source.get(), "DATUM", 0));
  OGRCoordinateTransformationOptionsH options = OCTNewCoordinateTransformationOptions();
  const bool canAsk = OCTCoordinateTransformationOptionsSetBallparkAllowed(options, FALSE) != 0;
  const Transform known =
      transformOwning(OCTNewCoordinateTransformationEx(source.get(), target.get(), options));
  OCTDestroyCoordinateTransformationOptions(options);
  std::array<Point, 2> moved{place, place};
  if (known) known({&moved[0], 1});
  if (const Transform any = OgrProjections::transform(from, to)) any({&moved[1], 1});
  const bool isNameless = toLower(datum).starts_with("unknown") && !from.wkt.starts_with("BOUND");
  if (known && moved[0] == moved[1] && (canAsk || !isNameless)) return {};
  return say(
      "No shift is known here from the datum “{}” to “{}”, so places may be off by hundreds "
      "of metres.",
      replaced(datum, "_", " "),
      replaced(orEmpty(OSRGetAttrValue(target.get(), "DATUM", 0)), "_", " "));
}

}  // namespace convex_cover
