// Defines each function of the table, with the signature that its own header declares, as a call of
// the function of that name in the loaded library.
#include <sqlite3.h>

#include <climits>
#include <tuple>

#include "binding/bound_gdal.h"
#include "ogr/arrow/arrow_api.h"

namespace {

template <class Function>
struct Signature;

template <class Returned, class... Taken>
struct Signature<Returned(Taken...)> {
  using Result = Returned;
  using Parameters = std::tuple<Taken...>;
};

template <class Function, int kIndex>
using ParameterOf = std::tuple_element_t<kIndex, typename Signature<Function>::Parameters>;

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names to declare.
#define PARAMETERS_0(f)
#define PARAMETERS_1(f) ParameterOf<decltype(f), 0> p0
#define PARAMETERS_2(f) PARAMETERS_1(f), ParameterOf<decltype(f), 1> p1
#define PARAMETERS_3(f) PARAMETERS_2(f), ParameterOf<decltype(f), 2> p2
#define PARAMETERS_4(f) PARAMETERS_3(f), ParameterOf<decltype(f), 3> p3
#define PARAMETERS_5(f) PARAMETERS_4(f), ParameterOf<decltype(f), 4> p4
#define PARAMETERS_6(f) PARAMETERS_5(f), ParameterOf<decltype(f), 5> p5
#define PARAMETERS_7(f) PARAMETERS_6(f), ParameterOf<decltype(f), 6> p6
#define PARAMETERS_8(f) PARAMETERS_7(f), ParameterOf<decltype(f), 7> p7
#define PARAMETERS_9(f) PARAMETERS_8(f), ParameterOf<decltype(f), 8> p8
#define PARAMETERS_10(f) PARAMETERS_9(f), ParameterOf<decltype(f), 9> p9
#define ARGUMENTS_0
#define ARGUMENTS_1 p0
#define ARGUMENTS_2 ARGUMENTS_1, p1
#define ARGUMENTS_3 ARGUMENTS_2, p2
#define ARGUMENTS_4 ARGUMENTS_3, p3
#define ARGUMENTS_5 ARGUMENTS_4, p4
#define ARGUMENTS_6 ARGUMENTS_5, p5
#define ARGUMENTS_7 ARGUMENTS_6, p6
#define ARGUMENTS_8 ARGUMENTS_7, p7
#define ARGUMENTS_9 ARGUMENTS_8, p8
#define ARGUMENTS_10 ARGUMENTS_9, p9

#define LOADED(f) reinterpret_cast<decltype(&f)>(convex_cover::findInGdal(#f))
#define BIND(f, count)                                      \
  Signature<decltype(f)>::Result f(PARAMETERS_##count(f)) { \
    static const auto loaded = LOADED(f);                   \
    return loaded(ARGUMENTS_##count);                       \
  }
#define BIND_OR(f, count, otherwise)                                             \
  Signature<decltype(f)>::Result f(PARAMETERS_##count(f)) {                      \
    static const auto loaded = convex_cover::isInGdal(#f) ? LOADED(f) : nullptr; \
    return loaded != nullptr ? loaded(ARGUMENTS_##count) : otherwise;            \
  }
// NOLINTEND(bugprone-macro-parentheses)

extern "C" {

#include "binding/functions.inc"

/// Hides a connection that the bound SQLite cannot use, so that all goes through GDAL instead.
void* GDALGetInternalHandle(GDALDatasetH dataset, const char* request) {
  void* handle = LOADED(GDALGetInternalHandle)(dataset, request);
  const bool isConnection = std::string_view(request) == "SQLITE_HANDLE";
  return !isConnection || convex_cover::isOfBoundSqlite(handle) ? handle : nullptr;
}
}
