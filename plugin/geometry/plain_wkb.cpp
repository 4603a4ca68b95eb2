#include "geometry/plain_wkb.h"

#include <optional>

#include "geometry/geometry_type.h"
#include "geometry/wkb_writer.h"

namespace convex_cover {
namespace {

bool takeWord(std::string_view& bytes, std::uint32_t& word) {
  if (bytes.size() < sizeof word) return false;
  std::memcpy(&word, bytes.data(), sizeof word);
  bytes.remove_prefix(sizeof word);
  return true;
}

bool skipPoints(std::string_view& bytes, GeometryType type, std::uint64_t count) {
  const std::uint64_t size = count * sizeof(double) * (2 + std::popcount(type / 1000));
  if (size > bytes.size()) return false;
  bytes.remove_prefix(size);
  return true;
}

bool skipPlainWkb(std::string_view& bytes, std::optional<GeometryType> expected = {}) {
  if (!bytes.starts_with(static_cast<char>(wkb::kNativeOrder))) return false;
  bytes.remove_prefix(1);
  std::uint32_t type = 0;
  if (!takeWord(bytes, type) || type >= 4000 || type != expected.value_or(type)) return false;
  const std::uint32_t flat = type % 1000;
  if (flat == wkb::kPoint) return skipPoints(bytes, type, 1);
  std::uint32_t count = 0;
  if (flat == 0 || flat > wkb::kMultiPolygon || !takeWord(bytes, count)) return false;
  if (flat == wkb::kLineString) return skipPoints(bytes, type, count);
  for (std::uint32_t points = 0; count > 0; --count) {
    const bool isPlain = flat == wkb::kPolygon
                             ? takeWord(bytes, points) && skipPoints(bytes, type, points)
                             : skipPlainWkb(bytes, type - (wkb::kMultiPoint - wkb::kPoint));
    if (!isPlain) return false;
  }
  return true;
}

}  // namespace

bool isPlainWkb(std::string_view bytes) {
  return skipPlainWkb(bytes) && bytes.empty();
}

}  // namespace convex_cover
