#pragma once

#include "data/table.h"
#include "support/spool.h"
#include "tools/route/route_ends.h"

namespace convex_cover {

/// The rows of route and distances. Make it with std::make_shared: its table keeps it alive.
class RouteTable : public std::enable_shared_from_this<RouteTable> {
 public:
  struct Side {
    IdColumn ids;
    std::vector<double> moves;  ///< Infinite for a place that found no free point.
  };

  /// A length that is infinite is NULL, and so is all that belongs to a `to` of Routes::kNone.
  struct Pair {
    std::uint32_t from;
    std::uint32_t to;
    double length;
    double straightLength;
  };

  RouteTable(Side from, Side to, bool hasLines)
      : sides_{std::move(from), std::move(to)}, hasLines_(hasLines) {}

  void add(const Pair& pair, std::span<const Point> line);
  Table table(const Crs& crs);

 private:
  std::array<Side, 2> sides_;
  bool hasLines_;
  Spool spool_{"OUTPUT"};
  std::string record_;
  std::size_t count_ = 0;
};

}  // namespace convex_cover
