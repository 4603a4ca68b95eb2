#pragma once

#include <functional>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "support/text.h"

// A message is UTF-8 text in which parameters are marked, so that each host spells them its way.
namespace convex_cover {

/// The parameter's name, marked.
std::string named(std::string_view parameter);

/// Replaces each marked parameter by what `spelling` gives for its name.
std::string spell(std::string_view message,
                  const std::function<std::string(const std::string&)>& spelling);

/// With each parameter under its own name.
std::string withNames(std::string_view message);

std::string fillIn(std::string_view pattern, std::initializer_list<std::string> values);

/// In `pattern`, {} stands for the next value and {GAP} for that parameter. {is|are} and cover{|s}
/// agree with the last value before them that is an integer. Values stay as they are.
template <class... Values>
std::string say(std::string_view pattern, const Values&... values) {
  [[maybe_unused]] const auto textOf = []<class T>(const T& value) {
    if constexpr (std::is_integral_v<T>) {
      return std::to_string(value);
    } else if constexpr (std::is_floating_point_v<T>) {
      return shortestDigits(value);
    } else {
      return std::string(value);
    }
  };
  return fillIn(pattern, {textOf(values)...});
}

/// The first ten with commas between, and how many more there are.
std::string listSome(const std::vector<std::string>& items);

/// Ends a run. The message names the cause and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <class... Values>
[[noreturn]] void fail(std::string_view pattern, const Values&... values) {
  throw Error(say(pattern, values...));
}

/// The message for the exception that is being handled, whatever its type.
std::string describeCurrentException();

}  // namespace convex_cover
