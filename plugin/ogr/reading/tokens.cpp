#include "ogr/reading/tokens.h"

#include <algorithm>
#include <array>
#include <vector>

namespace convex_cover {
namespace {

/// Gives the stretches of a file between delimiters.
class Stretches {
 public:
  explicit Stretches(const NextBlock& next) : next_(next) {}

  bool isAtEnd() const { return isAtEnd_; }

  /// Up to the delimiter or the end. Valid until the next call.
  std::string_view until(char delimiter) {
    std::size_t end = std::string_view(text_).find(delimiter, at_);
    while (end == text_.npos && !isAtEnd_) {
      text_.erase(0, at_);
      at_ = 0;
      const std::size_t searched = text_.size();
      text_ += next_();
      isAtEnd_ = text_.size() == searched;
      end = text_.find(delimiter, searched);
    }
    const std::string_view stretch = std::string_view(text_).substr(at_, end - at_);
    at_ = std::min(at_ + stretch.size() + 1, text_.size());
    return stretch;
  }

 private:
  const NextBlock& next_;
  std::string text_;
  std::size_t at_ = 0;
  bool isAtEnd_ = false;
};

bool isBlank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}

std::string_view stripped(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && isBlank(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view withoutPrefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

void scanAttributes(std::string_view element, std::string_view rest, const TokenHandler& handle) {
  std::string name;
  for (std::size_t equals = 0; (equals = rest.find('=')) != rest.npos;) {
    name.assign(1, '@').append(withoutPrefix(stripped(rest.substr(0, equals))));
    rest = stripped(rest.substr(equals + 1));
    const std::size_t close = rest.empty() ? rest.npos : rest.find(rest[0], 1);
    if (close == rest.npos) return;
    handle({element, name, rest.substr(1, close - 1)});
    rest.remove_prefix(close + 1);
  }
}

std::size_t depthOfCoordinates(std::string_view type) {
  const std::size_t multi = type.starts_with("Multi") ? 1 : 0;
  if (type.ends_with("Polygon")) return 3 + multi;
  return type.ends_with("LineString") ? 2 + multi : 0;
}

class JsonScanner {
 public:
  JsonScanner(const NextBlock& next, const TokenHandler& handle) : text_(next), handle_(handle) {}

  JsonOutline scan() {
    for (;;) {
      scanPunctuation(text_.until('"'));
      if (text_.isAtEnd() || outline_.isCutShort) break;
      readString();
      if (!isAfterColon_) continue;
      if (!objects_.empty() && key_ == "type") objects_.back().type = string_;
      give(string_);
    }
    outline_.isCutShort |= !objects_.empty();
    return outline_;
  }

 private:
  struct Object {
    std::string name;
    std::string keyBefore;
    bool isUsers;  ///< It lies within the value of a property.
    std::string type = {};
    std::size_t shallowest = SIZE_MAX;  ///< Of the numbers in its coordinates.
  };

  void readString() {
    string_ = text_.until('"');
    while (!text_.isAtEnd() && (string_.size() - string_.find_last_not_of('\\')) % 2 == 0) {
      (string_ += '"') += text_.until('"');
    }
    const auto isBreak = [](char c) { return c == '\n' || c == kRecordSeparator; };
    outline_.isCutShort |= text_.isAtEnd() || std::ranges::any_of(string_, isBreak);
    if (arrays_ > 0 && isInCoordinates_) objects_.back().shallowest = 0;
  }

  void give(std::string_view value) {
    isAfterColon_ = false;
    if (!objects_.empty() && !objects_.back().isUsers) handle_({objects_.back().name, key_, value});
  }

  void scanPunctuation(std::string_view text) {
    for (std::size_t i = 0; i < text.size() && !outline_.isCutShort; ++i) {
      const char c = text[i];
      if (c == kRecordSeparator) outline_.isCutShort = !objects_.empty();
      if (isBlank(c) || c == ',') continue;
      if (c == ':') {
        key_.swap(string_);
        isAfterColon_ = true;
        isInCoordinates_ = key_ == "coordinates" && !objects_.empty();
        continue;
      }
      const std::size_t start = i;
      if (c != '{' && c != '}' && c != '[' && c != ']') {
        while (i + 1 < text.size() && isInScalar(text[i + 1])) ++i;
        if (arrays_ > 0 && isInCoordinates_) {
          const bool isNumber = c == '-' || (c >= '0' && c <= '9');
          objects_.back().shallowest = std::min(objects_.back().shallowest, isNumber ? arrays_ : 0);
        }
      }
      if (isAfterColon_) give(text.substr(start, i + 1 - start));
      if (c == '{') open();
      if (c == '}' && !objects_.empty()) close();
      if (c == '[') ++allArrays_;
      if (c == ']' && allArrays_ > 0) --allArrays_;
      arrays_ =
          !isInCoordinates_ ? 0 : arrays_ + (c == '[' ? 1 : 0) - (c == ']' && arrays_ > 0 ? 1 : 0);
      outline_.depth = std::max(outline_.depth, objects_.size() + allArrays_);
    }
  }

  static bool isInScalar(char c) { return c > ' ' && c != ',' && c != ']' && c != '}'; }

  void open() {
    const Object* above = objects_.empty() ? nullptr : &objects_.back();
    if (above == nullptr) key_.clear();
    const bool isOfCrs = above != nullptr && above->name == "crs";
    const bool isUsers = above != nullptr && (above->isUsers || above->name == "properties");
    objects_.push_back({isOfCrs ? "crs" : key_, key_, isUsers});
    isInCoordinates_ = false;
  }

  void close() {
    Object& object = objects_.back();
    if (!object.isUsers && object.name != "properties" &&
        object.shallowest < depthOfCoordinates(object.type)) {
      handle_({object.name, "@misshapen", object.type});
    }
    key_.swap(object.keyBefore);  // For the next object of an array.
    objects_.pop_back();
    isInCoordinates_ = false;
    if (objects_.empty()) ++outline_.records;
  }

  static constexpr char kRecordSeparator = '\x1E';

  Stretches text_;
  const TokenHandler& handle_;
  JsonOutline outline_;
  std::vector<Object> objects_;
  std::string key_;
  std::string string_;
  bool isAfterColon_ = false;
  bool isInCoordinates_ = false;
  std::size_t arrays_ = 0;  ///< That are open within the coordinates.
  std::size_t allArrays_ = 0;
};

}  // namespace

void scanXml(const NextBlock& next, const TokenHandler& handle) {
  Stretches text(next);
  std::vector<std::string> open{""};  // Those past `depth` only keep their memory.
  std::size_t depth = 1;
  for (text.until('<'); !text.isAtEnd();) {
    std::string_view tag = text.until('<');
    if (tag.starts_with('/')) {
      depth -= depth > 1 ? 1 : 0;
      continue;
    }
    if (tag.starts_with("!--") || tag.starts_with("![CDATA[")) {
      const std::string_view end = tag[1] == '-' ? "-->" : "]]>";
      while (tag.find(end) == tag.npos && !text.isAtEnd()) tag = text.until('<');
      continue;
    }
    const std::size_t close = tag.find('>');
    if (close == tag.npos || tag[0] == '?' || tag[0] == '!') continue;
    std::size_t nameEnd = 0;
    while (nameEnd < close && !isBlank(tag[nameEnd]) && tag[nameEnd] != '/') ++nameEnd;
    const std::string_view name = withoutPrefix(tag.substr(0, nameEnd));
    handle({open[depth - 1], name, stripped(tag.substr(close + 1)), depth,
            tag.substr(0, nameEnd - name.size())});
    if (nameEnd < close) scanAttributes(name, tag.substr(nameEnd, close - nameEnd), handle);
    if (tag.substr(0, close).ends_with('/')) continue;
    if (depth == open.size()) open.emplace_back();
    open[depth++] = name;
  }
}

void scanDxf(const NextBlock& next, const TokenHandler& handle) {
  Stretches text(next);
  std::string section;
  std::string entity;
  bool isInDrawing = false;
  bool isInSymbol = false;
  bool isOnPaper = false;
  while (!text.isAtEnd()) {
    const std::string_view digits = stripped(text.until('\n'));
    const bool isSkipped = digits.size() > 2 || (digits.size() == 2 && digits[0] < '4');
    std::array<char, 2> copy{};
    const std::string_view code(copy.data(), isSkipped ? 0 : digits.copy(copy.data(), 2));
    const std::string_view line = text.until('\n');
    if (isSkipped) continue;
    const std::string_view value = stripped(line);
    if (code == "0") {
      isInSymbol &= entity != "ENDBLK";
      if (value == "ENDSEC") {
        section.clear();
        isInDrawing = false;
      }
      entity = value;
      isOnPaper &= value == "VERTEX";
    } else if (code == "2" && entity == "SECTION" && section.empty()) {
      section = value;
      isInDrawing = value == "ENTITIES" || value == "BLOCKS";
      continue;
    } else if (code == "2" && entity == "BLOCK") {
      isInSymbol = value.starts_with('_') || value.starts_with("*D") || value.starts_with("*P");
    } else if (code == "67") {
      isOnPaper = value == "1";
    }
    if (isInSymbol || isOnPaper || !isInDrawing) continue;
    handle(code == "0" ? Token{section, "entity", entity} : Token{entity, code, value});
  }
}

JsonOutline scanJson(const NextBlock& next, const TokenHandler& handle) {
  return JsonScanner(next, handle).scan();
}

}  // namespace convex_cover
