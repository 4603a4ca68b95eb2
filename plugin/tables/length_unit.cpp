#include "tables/length_unit.h"

#include <array>

#include "support/text.h"

namespace convex_cover {

std::optional<double> metresIn(std::string_view unit) {
  // In lower case, and without spaces, dots, dashes and underscores.
  constexpr auto kUnits = std::to_array<std::pair<double, std::string_view>>(
      {{1, "m meter meters metre metres mtr mtrs mètre mètres metro metros metri м 米"},
       {1000,
        "km kms kilometer kilometers kilometre kilometres kilomètre kilomètres kilómetro "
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

}  // namespace convex_cover
