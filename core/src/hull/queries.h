#pragma once

#include <algorithm>
#include <optional>

#include "exact/predicates.h"
#include "hull/outline.h"
#include "support/box.h"

// Exact questions about closed convex sets, each answered in O(log n).
namespace convex_cover::detail {

/// Positive if p is outside the chain, zero if on it. Needs least <= p <= greatest.
template <class Chain>
int beyond(const Outline<Chain>& hull, Side side, Point p) {
  for (Chain chain = hull.chain(side); !chain.exhausted();) {
    if (p < chain.from()) {
      chain.goLeft();
    } else if (chain.to() < p) {
      chain.goRight();
    } else {
      return side * orient(chain.from(), chain.to(), p);
    }
  }
  return 0;
}

template <class Chain>
bool contains(const Outline<Chain>& hull, Point p) {
  return !(p < hull.least) && !(hull.greatest < p) && beyond(hull, kLower, p) <= 0 &&
         beyond(hull, kUpper, p) <= 0;
}

template <class Chain>
bool contains(const Outline<Chain>& hull, const Box& box) {
  return hull.least.x < box.minX && box.maxX < hull.greatest.x &&
         beyond(hull, kLower, {box.minX, box.minY}) <= 0 &&
         beyond(hull, kUpper, {box.maxX, box.maxY}) <= 0 &&
         beyond(hull, kLower, {box.maxX, box.minY}) <= 0 &&
         beyond(hull, kUpper, {box.minX, box.maxY}) <= 0;
}

template <class Chain>
bool hasEdge(const Outline<Chain>& hull, const Edge& edge) {
  for (Chain chain = hull.chain(edge.side); !chain.exhausted();) {
    if (edge.from == chain.from()) return edge.to == chain.to();
    if (edge.from < chain.from()) {
      chain.goLeft();
    } else {
      chain.goRight();
    }
  }
  return false;
}

/// A corner of one chain that lies furthest to that side of the direction ab. Needs a < b.
template <class Chain>
Point extremeCorner(const Outline<Chain>& hull, Side side, Point a, Point b) {
  Point best = hull.least;
  for (Chain chain = hull.chain(side); !chain.exhausted();) {
    if (side * cross(a, b, chain.from(), chain.to()) > 0) {
      best = chain.to();
      chain.goRight();
    } else {
      chain.goLeft();
    }
  }
  return best;
}

template <class Chain>
Box boxOf(const Outline<Chain>& hull) {
  const auto extremeY = [&](Side side) {
    double best = hull.least.y;
    for (Chain chain = hull.chain(side); !chain.exhausted();) {
      if (side == kUpper ? chain.to().y > chain.from().y : chain.to().y < chain.from().y) {
        best = chain.to().y;
        chain.goRight();
      } else {
        chain.goLeft();
      }
    }
    return best;
  };
  return {hull.least.x, extremeY(kLower), hull.greatest.x, extremeY(kUpper)};
}

/// The corner, of either chain, at which `upper` stands highest over `lower` between the corners
/// `low` and `high`. The difference is concave, so each comparison of slopes halves one chain.
template <class UpperChain, class LowerChain>
Point deepestCorner(UpperChain upper, LowerChain lower, Point low, Point high) {
  while (low < high) {
    if (!(low < upper.to())) {
      upper.goRight();
    } else if (!(upper.from() < high)) {
      upper.goLeft();
    } else if (!(low < lower.to())) {
      lower.goRight();
    } else if (!(lower.from() < high)) {
      lower.goLeft();
    } else if (cross(lower.from(), lower.to(), upper.from(), upper.to()) > 0) {
      low = std::min({upper.to(), lower.to(), high});
    } else {
      high = std::max({upper.from(), lower.from(), low});
    }
  }
  return low;
}

/// Where two sets meet: their spines (from least corner to greatest) cross, or else they share a
/// point in the column of `corner`, a corner of one of them.
struct Contact {
  bool spinesCross;
  Point corner;
};

template <class A, class B>
std::optional<Contact> findContact(const Outline<A>& a, const Outline<B>& b) {
  const bool aStartsLater = b.least < a.least;
  const bool aEndsSooner = a.greatest < b.greatest;
  const Point low = aStartsLater ? a.least : b.least;
  const Point high = aEndsSooner ? a.greatest : b.greatest;
  if (high < low) return std::nullopt;

  const auto aOverB = [&](bool isCornerOfA, Point p) {
    return isCornerOfA ? orient(b.least, b.greatest, p) : -orient(a.least, a.greatest, p);
  };
  const int atLow = aOverB(aStartsLater, low);
  if (atLow == 0) return Contact{false, low};
  const int atHigh = aOverB(aEndsSooner, high);
  if (atHigh == 0) return Contact{false, high};
  if (atLow != atHigh) return Contact{true, low};
  if (a.size <= 2 && b.size <= 2) return std::nullopt;

  const auto touch = [&](const auto& under, const auto& over) -> std::optional<Contact> {
    const Point p = deepestCorner(under.upper, over.lower, low, high);
    if (beyond(under, kUpper, p) > 0 || beyond(over, kLower, p) > 0) return std::nullopt;
    return Contact{false, p};
  };
  return atLow > 0 ? touch(b, a) : touch(a, b);
}

template <class A, class B>
bool meets(const Outline<A>& a, const Outline<B>& b) {
  return findContact(a, b).has_value();
}

}  // namespace convex_cover::detail
