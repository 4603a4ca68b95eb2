#include "ogr/reading/text_decoder.h"

#include <algorithm>

#include "ogr/gdal_api.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// The five bytes that Windows leaves undefined stand for the control characters of their numbers.
std::string fromWindows1252(std::string_view bytes) {
  constexpr std::u32string_view kFrom128 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::string text;
  for (const unsigned char byte : bytes) {
    appendUtf8(byte >= 128 && byte < 160 ? kFrom128[byte - 128] : byte, text);
  }
  return text;
}

std::string recoded(const std::string& text, const std::string& from, const std::string& to) {
  // In Hebrew and Vietnamese a letter waits for its accent, and GDAL would drop the last.
  std::string result = takeText(CPLRecode((text + '\n').c_str(), from.c_str(), to.c_str()));
  if (result.ends_with('\n')) result.pop_back();
  return result;
}

/// As GDAL knows it on every system.
std::string usualNameOf(const std::string& encoding) {
  const std::string name = replaced(toUpper(trimmed(encoding)), "WINDOWS-", "CP");
  if (name == "UTF8") return "UTF-8";
  if (name == "LATIN1" || name == "LATIN-1") return "ISO-8859-1";
  return parseInteger(name) ? "CP" + name : name;
}

}  // namespace

TextDecoder::TextDecoder(std::string parameter, const std::string& encoding, bool isRaw)
    : parameter_(std::move(parameter)), encoding_(usualNameOf(encoding)), isRaw_(isRaw) {
  if (encoding_.empty() || encoding_ == "UTF-8") return;
  // GDAL gives text back unchanged if it does not know the encoding.
  const GdalErrors ignored;
  const std::string probe = "a\xC4\xE4";
  if (recoded(probe, encoding_, "UTF-8") == probe || recoded("a", encoding_, "UTF-8") != "a") {
    fail("{ENCODING} “{}” is not known, or is not that of {}. Give one such as CP1251 or UTF-8.",
         encoding, named(parameter_));
  }
}

void TextDecoder::decode(std::string& text) {
  if (std::ranges::none_of(text, [](char byte) { return (byte & 0x80) != 0; })) return;
  if ((encoding_.empty() || !isRaw_) && isUtf8(text)) return;
  if (encoding_.empty()) {
    text = fromWindows1252(text);
    if (firstGuess_.empty()) firstGuess_ = text;
    return;
  }
  const GdalErrors ignored;
  std::string decoded = recoded(text, encoding_, "UTF-8");
  if (!isUtf8(decoded) || recoded(decoded, "UTF-8", encoding_).size() != text.size()) {
    fail("{} has text that is not {}, such as “{}”. Set {ENCODING} to the file's true encoding.",
         named(parameter_), encoding_, fromWindows1252(text));
  }
  text = std::move(decoded);
}

std::string TextDecoder::encoded(const std::string& text) const {
  return isRaw_ && !encoding_.empty() ? recoded(text, "UTF-8", encoding_) : text;
}

void TextDecoder::warnOfGuess(Progress& progress) {
  if (firstGuess_.empty() || hasWarned_) return;
  hasWarned_ = true;
  progress.warn(
      say("{} has text that is not UTF-8, and does not say what it is. It is read as Windows-1252, "
          "as in “{}”. If that is wrong, set {ENCODING}, or save the file as UTF-8.",
          named(parameter_), firstGuess_));
}

}  // namespace convex_cover
