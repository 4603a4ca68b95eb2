#include "tables/length_unit.h"

#include <algorithm>
#include <array>

#include "tables/coordinate_text.h"

namespace convex_cover {
namespace {

/// The words in the last brackets, unless they only qualify the heading.
Strings bracketedWords(std::string_view heading) {
  const std::size_t open = heading.find_last_of("([");
  if (open == heading.npos) return {};
  Strings words = wordsOf(heading.substr(open, heading.find_first_of(")]", open) - open));
  std::erase_if(words, [](const std::string& word) {
    return isAmong(word, "max maximum min minimum avg mean approx est estimated optional");
  });
  if (words.size() > 1 && words[0] == "in") words.erase(words.begin());
  return words.size() == 1 && parseInteger(words[0]) ? Strings() : words;
}

}  // namespace

std::optional<double> metresIn(std::string_view unit) {
  // In lower case, and without spaces, dots, dashes and underscores.
  constexpr auto kUnits = std::to_array<std::pair<double, std::string_view>>(
      {{1, "m meter meters metre metres mtr mtrs mètre mètres metro metros metri м 米"},
       {1000,
        "km kms kilómetro kilometer kilometers kilometre kilometres kilomètre kilomètres "
        "kilómetros км 公里 千米"},
       {0.01, "cm centimeter centimeters centimetre centimetres см"},
       {0.001, "mm millimeter millimeters millimetre millimetres мм"},
       {1852, "nm nmi nmile nmiles nauticalmile nauticalmiles seemeile seemeilen 海里"},
       {1609.344, "mi mile miles statutemile statutemiles"},
       {0.9144, "yd yds yard yards"},
       {0.3048, "ft foot feet ' ′"},
       {1200 / 3937.0, "ftus usft usfoot usfeet surveyfoot surveyfeet ussurveyfoot ussurveyfeet"},
       {0.0254, "in inch inches"}});
  std::string word = toLower(trimmed(unit));
  std::erase_if(word, [](char c) { return c == ' ' || c == '.' || c == '-' || c == '_'; });
  for (const auto& [metres, spellings] : kUnits) {
    if (!word.empty() && isAmong(word, spellings)) return metres;
  }
  return std::nullopt;
}

Quantity splitUnit(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789") + 1;
  return {trimmed(text.substr(0, end)), trimmed(text.substr(end))};
}

Strings wordsOf(std::string_view name) {
  const auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto isUpper = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::string spaced;
  for (const char c :
       replaced(replaced(replaced(name, "°", " deg "), "º", " deg "), "\u00A0", " ")) {
    if (isUpper(c) && !spaced.empty() && isLower(spaced.back())) spaced += ' ';
    const bool isLetter = isLower(c) || isUpper(c) || static_cast<unsigned char>(c) > 127;
    spaced += isLetter || (c >= '0' && c <= '9') ? c : ' ';
  }
  return split(toLower(spaced), ' ');
}

bool isDegrees(std::string_view unit) {
  return isAmong(join(wordsOf(unit), ""), "deg degree degrees dd decimaldegrees");
}

std::string unitInHeading(std::string_view heading) {
  std::string bracketed = join(bracketedWords(heading), " ");
  if (metresIn(bracketed) || bracketed.starts_with("10")) return bracketed;
  Strings words = wordsOf(heading);
  // A field named m or mi is as likely to be short for something else.
  if (words.empty() || (words.size() == 1 && isAmong(words[0], "m mi mm cm"))) return {};
  for (std::size_t count = std::min<std::size_t>(words.size(), 3); count > 0; --count) {
    std::string last = join({words.end() - static_cast<std::ptrdiff_t>(count), words.end()}, " ");
    const bool isDoubtful = words.size() > 1 && isAmong(last, "sm dm hm kft mil cables leagues");
    if ((metresIn(last) && last != "in") || isDegrees(last) || isDoubtful) return last;
  }
  for (std::size_t i = 0; i < words.size(); ++i) {
    // Elsewhere a word such as yard or meter names a thing.
    if (isAmong(words[i], "ft nmi miles feet meters metres") ||
        (i > 0 && isAmong(words[i], "m mi")))
      return words[i];
    for (const char* symbol : {"km", "nm"}) {
      if (words[i].ends_with(symbol)) return symbol;
    }
  }
  return bracketed;
}

std::string unitInCell(std::string_view cell) {
  if (isMissingValue(cell)) return {};
  if (metresIn(cell)) return std::string(trimmed(cell));
  // In "1000 m" or "square km" the last word is not the whole unit.
  Strings words = wordsOf(cell);
  if (words.size() > 1 && words[0] == "in") words.erase(words.begin());
  const std::string plain = join(words, " ");
  return metresIn(plain) ? plain : std::string(trimmed(cell));
}

std::optional<double> metresInField(const Field& field) {
  const std::optional<double> stated = metresIn(unitInCell(field.unit));
  return stated ? stated : metresIn(unitInHeading(field.name));
}

UnitColumn findUnitColumn(const Fields& fields, int field) {
  const Strings ownWords = wordsOf(fields[field].name);
  const auto isOwn = [&](const std::string& word) {
    return std::ranges::count(ownWords, word) > 0 || word == join(ownWords, "");
  };
  UnitColumn found;
  for (int i = 0; i < std::ssize(fields); ++i) {
    Strings words = wordsOf(fields[i].name);
    bool namesUnit = false;
    for (std::string& word : words) {
      for (const std::string& mark :
           split("units unit uom einheit unité unite unidad unità uni", ' ')) {
        if (!word.ends_with(mark)) continue;
        word.resize(word.size() - mark.size());
        namesUnit = true;
      }
    }
    std::erase_if(words, [](const std::string& word) {
      return word.empty() || parseInteger(word) ||
             isAmong(word, "of measure measurement distance dist length");
    });
    if (i == field || !namesUnit || !std::ranges::all_of(words, isOwn)) continue;
    if (!words.empty()) return {i, true};
    if (found.index < 0 || i == field + 1) found.index = i;
  }
  return found;
}

}  // namespace convex_cover
