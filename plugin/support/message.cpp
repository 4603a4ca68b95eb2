#include "support/message.h"

#include <convex_cover/execution.h>
#include <convex_cover/geometries.h>

#include <algorithm>
#include <system_error>

namespace convex_cover {
namespace {

constexpr char kMark = '\xFF';  // No UTF-8 text holds it.

}  // namespace

std::string named(std::string_view parameter) {
  return kMark + std::string(parameter) + kMark;
}

std::string spell(std::string_view message,
                  const std::function<std::string(const std::string&)>& spelling) {
  std::string spelled;
  for (std::size_t at = 0; at < message.size(); ++at) {
    const std::size_t end = message[at] != kMark
                                ? message.npos
                                : message.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_", at + 1);
    if (end == message.npos || end == at + 1 || message[end] != kMark) {
      spelled += message[at];
    } else {
      spelled += spelling(std::string(message.substr(at + 1, end - at - 1)));
      at = end;
    }
  }
  return spelled;
}

std::string withNames(std::string_view message) {
  return spell(message, [](const std::string& name) { return name; });
}

std::string fillIn(std::string_view pattern, std::initializer_list<std::string> values) {
  std::string message;
  const std::string* value = values.begin();
  std::int64_t count = 0;
  for (std::size_t open = 0; (open = pattern.find('{')) != pattern.npos;) {
    const std::size_t close = pattern.find('}', open);
    message += pattern.substr(0, open);
    const std::string_view inside = pattern.substr(open + 1, close - open - 1);
    if (const std::size_t bar = inside.find('|'); bar != inside.npos) {
      message += count == 1 ? inside.substr(0, bar) : inside.substr(bar + 1);
    } else if (!inside.empty()) {
      message += named(inside);
    } else if (value != values.end()) {
      count = parseInteger(*value).value_or(count);
      message += *value++;
    }
    pattern.remove_prefix(close + 1);
  }
  return message += pattern;
}

std::string listSome(const std::vector<std::string>& items) {
  const std::size_t shown = std::min<std::size_t>(items.size(), 10);
  const std::string list = join({items.begin(), items.begin() + shown}, ", ");
  return shown == items.size() ? list : say("{}, and {} more", list, items.size() - shown);
}

std::string describeCurrentException() {
  const char* outOfMemory = "Out of memory. Take the layer in parts.";
  try {
    throw;
  } catch (const Error& error) {
    return error.what();
  } catch (const Cancelled&) {
    return "Cancelled. No output was changed.";
  } catch (const std::bad_alloc&) {
    return outOfMemory;
  } catch (const std::system_error& error) {
    // This is how a thread fails to start when there is no room for its stack.
    if (error.code() == std::errc::resource_unavailable_try_again) return outOfMemory;
    return say("Unexpected error: {}", error.what());
  } catch (const TooManyCrossings& error) {
    return say(
        "The edges of the shapes cross about {} million times, and there is room for {} million. "
        "Take the layer in parts, or leave out the longest lines.",
        significantDigits(error.estimate / 1e6, 3), significantDigits(error.limit / 1e6, 3));
  } catch (const std::length_error& error) {
    return say("The input is too large: {}. Take the layer in parts.", error.what());
  } catch (const std::invalid_argument& error) {
    return say("Cannot go on: {}. Change that parameter.", error.what());
  } catch (const std::exception& error) {
    return say("Unexpected error: {}", error.what());
  } catch (...) {
    return "Unexpected error.";
  }
}

}  // namespace convex_cover
