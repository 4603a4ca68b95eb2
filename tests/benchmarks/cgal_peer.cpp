// Reads a simple ring from each line, as x y x y…, and prints the number of parts in CGAL's optimal
// convex partition of it. decompose_report.py compiles it, so that nothing else needs CGAL.
#if __has_include(<CGAL/partition_2.h>)
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Partition_traits_2.h>
#include <CGAL/partition_2.h>

#include <iostream>
#include <list>
#include <sstream>
#include <string>

int main() {
  using Traits = CGAL::Partition_traits_2<CGAL::Exact_predicates_inexact_constructions_kernel>;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream numbers(line);
    Traits::Polygon_2 ring;
    for (double x = 0, y = 0; numbers >> x >> y;) ring.push_back({x, y});
    if (ring.is_clockwise_oriented()) ring.reverse_orientation();
    std::list<Traits::Polygon_2> parts;
    CGAL::optimal_convex_partition_2(ring.vertices_begin(), ring.vertices_end(),
                                     std::back_inserter(parts));
    std::cout << parts.size() << '\n';
  }
}
#endif
