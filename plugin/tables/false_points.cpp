#include "tables/false_points.h"

#include <algorithm>

#include "support/message.h"

namespace convex_cover {

void FalsePoints::see(Point point, const std::string& label, std::int64_t featureId) {
  ++count_;
  sumOfOthers_ = {sumOfOthers_.x + last_.x, sumOfOthers_.y + last_.y};
  last_ = point;
  lastLabel_ = label;
  lastId_ = featureId;
  hasZero_ |= point.x == 0 || point.y == 0;
  const double away = std::max(std::abs(point.x), std::abs(point.y));
  if (away > 0) nearestToOrigin_ = std::min(nearestToOrigin_, away);
  if (away == 0 && !onOrigin_) onOrigin_ = featureId;
}

std::optional<std::int64_t> FalsePoints::report(const Source& table, Progress& progress) const {
  constexpr double kFarInDegrees = 5;
  if (table.crs.isGeographic && onOrigin_ && nearestToOrigin_ > kFarInDegrees &&
      nearestToOrigin_ < HUGE_VAL) {
    progress.warn(
        say("{} of {} lies at 0, 0, far from the other points. If that stands for no "
            "place, empty those cells in every such row.",
            table.locate(*onOrigin_), named(table.parameter)));
  }
  if (count_ < 3) return std::nullopt;
  // A spreadsheet saves the digits that it shows.
  const auto isSumOver = [&](double divisor) {
    return std::abs(sumOfOthers_.x / divisor - last_.x) <= 1e-5 * std::abs(last_.x) &&
           std::abs(sumOfOthers_.y / divisor - last_.y) <= 1e-5 * std::abs(last_.y);
  };
  const bool isCalledSo = isAmong(
      replaced(replaced(toLower(lastLabel_), " ", ""), ":", ""),
      "total totals grandtotal subtotal sum summe gesamt totaal totale suma mean average avg");
  const std::string row = say("{} of {}", table.locate(lastId_), named(table.parameter));
  if (isCalledSo && (isSumOver(1) || isSumOver(count_ - 1.0))) {
    progress.warn(say("{} sums up the rows above it, and is left out.", row));
    return lastId_;
  }
  // Points of a small grid add up by chance.
  const bool isOnGrid = hasZero_ || (last_.x == std::floor(last_.x) && std::abs(last_.x) < 1000);
  if (isCalledSo || (isSumOver(1) && !isOnGrid)) {
    progress.warn(
        say("{} looks like a total, but is read as a point. If it is none, delete it.", row));
  }
  return std::nullopt;
}

}  // namespace convex_cover
