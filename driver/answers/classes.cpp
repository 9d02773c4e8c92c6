#include "driver/answers/classes.hpp"

#include "core/support/containers.hpp"
#include "core/support/diagnostic.hpp"

#include <array>
#include <cmath>
#include <regex>

namespace phasebound::driver {

using namespace core;

std::string plainClassText(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> spellings{
      {{"**", "^"}, {"²", "^2"}, {"³", "^3"}, {"·", "*"}, {"Ω", "omega"}}};
  std::erase(text, ' ');
  text = lowerCase(text);
  for (const auto& [other, usual] : spellings)
    if (const std::size_t at = text.find(other); at != std::string::npos)
      text.replace(at, other.size(), usual);
  return text;
}

std::optional<upperbound::Growth> growthIn(const std::string& text) {
  static const std::regex pattern(
      R"((\d{1,6})(?:\.0+)?|o\((sqrt\(n\)|n(?:\^(?:(\d{1,6}(?:\.\d{1,9})?)|\((\d{1,6})/([1-9]\d{0,5})\)|log\((\d{1,6}),(\d{1,9})\)))?)?)"
      R"(\*?(log(?:\^(\d{1,6}))?(?:n|\(n\))(?:\^(\d{1,6}))?)?\))");
  enum Group : std::uint8_t { degree = 1, factor, decimal, top, bottom, base, count, log, logsBefore, logsAfter };
  std::smatch parts;
  if (!std::regex_match(text, parts, pattern))
    return std::nullopt;
  const auto number = [&](Group group) { return parts[group].matched ? std::stod(parts[group]) : 1; };
  double exponent = number(degree) * number(decimal) * number(top) / number(bottom);
  if (parts[base].matched && (number(base) < 2 || number(count) < 1))
    return std::nullopt;
  if (parts[base].matched)
    exponent = std::log(number(count)) / std::log(number(base));
  if (parts[factor] == "sqrt(n)")
    exponent = 0.5;
  auto growth = upperbound::Growth::linear().raised(parts[degree].matched || parts[factor].matched ? exponent : 0);
  growth.logs = parts[log].matched ? static_cast<std::size_t>(number(logsBefore) * number(logsAfter)) : 0;
  return growth;
}

} // namespace phasebound::driver
