#include "driver/compare/results.hpp"

#include <cmath>
#include <regex>

namespace phasebound::driver {

namespace {

/// In lower case, without blanks, and with one spelling of powers and logarithms.
std::string normalised(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> spellings{
      {{"**", "^"}, {"²", "^2"}, {"³", "^3"}, {"·", "*"}, {"Ω", "omega"}}};
  std::erase(text, ' ');
  text = lowerCase(text);
  for (const auto& [other, usual] : spellings)
    if (const std::size_t at = text.find(other); at != std::string::npos)
      text.replace(at, other.size(), usual);
  return text;
}

/// The lower and the upper bound in the competition's WORST_CASE(lower,upper), which once was YES(lower,upper).
std::optional<std::pair<std::string, std::string>> halvesOf(const std::string& text) {
  const std::size_t comma = text.find(',');
  if (!(text.starts_with("worst_case(") || text.starts_with("yes(")) || !text.ends_with(")") ||
      comma == std::string::npos)
    return std::nullopt;
  const std::size_t start = text.find('(') + 1;
  return std::pair(text.substr(start, comma - start), text.substr(comma + 1, text.size() - comma - 2));
}

/// "2", "o(n^2)", "o(n^(1/2))", "o(sqrt(n))", "o(n^1.5)" or "o(n^log(2,3))", with "logn", "log^2n" or "*log(n)^2".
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

} // namespace

std::optional<std::string> parseLowerBound(const std::string& text) {
  // INF says that no function of the inputs bounds the cost. Every run may still end.
  static const std::map<std::string, std::string> words{{"?", ""},
                                                        {"unknown", ""},
                                                        {"nonpoly", "nonpoly"},
                                                        {"non_poly", "nonpoly"},
                                                        {"inf", "unbounded"},
                                                        {"unbounded", "unbounded"},
                                                        {"infinite", "infinite"},
                                                        {"nonterm", "infinite"},
                                                        {"no", "infinite"}};
  const std::string plain = normalised(text);
  if (const auto word = words.find(plain); word != words.end())
    return word->second;
  const bool isOmega = plain.starts_with("omega(");
  const auto grade = Grade::parse(isOmega ? "o" + plain.substr(plain.find('(')) : plain);
  if (!grade || grade->kind != Grade::Kind::bounded)
    return std::nullopt;
  return isOmega ? grade->toString() : text;
}

std::optional<std::string> lowerBoundIn(const std::string& answer) {
  const auto halves = halvesOf(normalised(answer));
  if (!halves)
    return "";
  // The older answers spell a lower bound with O too.
  return parseLowerBound(halves->first.starts_with("o(") ? "omega" + halves->first.substr(1) : halves->first);
}

std::string Grade::toString() const {
  constexpr std::array names{"", "terminates", "diverges", "unknown", "timeout", "error"};
  if (*this == finite())
    return "finite";
  return kind == Kind::bounded ? growth.toString() : names.at(static_cast<std::size_t>(kind));
}

void raiseLowerBound(std::string& known, const std::string& other) {
  const auto strength = [](const std::string& lower) {
    return std::pair(positionOf(Names{"nonpoly", "unbounded", "infinite"}, lower),
                     Grade::parse(lower).value_or(Grade()).growth);
  };
  if (known.empty() || strength(other) > strength(known))
    known = other;
}

std::optional<Grade> Grade::parse(std::string text) {
  constexpr std::size_t longest = 100;
  text = normalised(std::move(text));
  static const std::map<std::string, Grade> words{{"exp", {Kind::bounded, {true}}},
                                                  {"o(exp)", {Kind::bounded, {true}}},
                                                  {"o(2^n)", {Kind::bounded, {true}}},
                                                  {"o(1)", {Kind::bounded}},
                                                  {"finite", finite()},
                                                  {"poly", finite()},
                                                  {"yes", {Kind::terminates}},
                                                  {"terminates", {Kind::terminates}},
                                                  {"no", {Kind::diverges}},
                                                  {"diverges", {Kind::diverges}},
                                                  {"unknown", {}},
                                                  {"maybe", {}},
                                                  {"inf", {}},
                                                  {"?", {}},
                                                  {"timeout", {Kind::timeout}},
                                                  {"t/o", {Kind::timeout}},
                                                  {"memout", {Kind::error}},
                                                  {"error", {Kind::error}},
                                                  {"failed", {Kind::error}}};
  if (const auto halves = halvesOf(text))
    text = halves->second;
  if (const auto word = words.find(text); word != words.end())
    return word->second;

  const auto growth = text.size() <= longest ? growthIn(text) : std::nullopt;
  return growth ? std::optional(Grade{Kind::bounded, *growth}) : std::nullopt;
}

} // namespace phasebound::driver
