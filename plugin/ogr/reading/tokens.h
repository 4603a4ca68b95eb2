#pragma once

#include <functional>
#include <string>
#include <string_view>

// One pass over the bytes of a file, which gives its names and their values. It checks nothing, and
// takes any bytes in linear time.
namespace convex_cover {

/// Valid until the next is given.
struct Token {
  std::string_view parent;
  std::string_view name;
  std::string_view value = {};
  std::size_t depth = 0;  ///< Of an element of XML, from 1 at the root; otherwise 0.
  std::string_view prefix = {};
};

using TokenHandler = std::function<void(const Token&)>;
using NextBlock = std::function<std::string()>;  ///< Empty at the end.

/// Each element with the text that it starts with, and then its attributes, as `@name`.
void scanXml(const NextBlock& next, const TokenHandler& handle);

/// Each entity of the model, as `SECTION/entity` with its type, and then each of its groups, as
/// `TYPE/code`. It passes over coordinates (10 to 39), the codes from 100, and the blocks of
/// arrowheads and dimensions.
void scanDxf(const NextBlock& next, const TokenHandler& handle);

struct JsonOutline {
  std::int64_t records = 0;  ///< The whole objects at the top, up to one that is cut short.
  bool isCutShort = false;
  std::size_t depth = 0;
};

/// Each member, under the name of the one that holds it, and `@misshapen` with the type of each
/// geometry whose coordinates are too shallow or no numbers. It does not look into the values of
/// `properties`, and takes those of a CRS for members of `crs`.
JsonOutline scanJson(const NextBlock& next, const TokenHandler& handle);

}  // namespace convex_cover
