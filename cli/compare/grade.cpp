#include "phasebound/cli/compare/results.hpp"

#include <regex>

namespace phasebound::cli {

std::string Grade::toString() const {
  constexpr std::array names{"", "terminates", "diverges", "unknown", "timeout", "error"};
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
  std::erase(text, ' ');
  text = lowerCase(text);
  static const std::map<std::string, Grade> words{{"exp", {Kind::bounded, {true}}},
                                                  {"o(1)", {Kind::bounded}},
                                                  {"yes", {Kind::terminates}},
                                                  {"terminates", {Kind::terminates}},
                                                  {"no", {Kind::diverges}},
                                                  {"diverges", {Kind::diverges}},
                                                  {"unknown", {}},
                                                  {"maybe", {}},
                                                  {"inf", {}},
                                                  {"?", {}},
                                                  {"timeout", {Kind::timeout}},
                                                  {"error", {Kind::error}},
                                                  {"failed", {Kind::error}}};
  if (text.starts_with("worst_case(") && text.ends_with(")"))
    text = text.substr(text.find(',') + 1, text.size() - text.find(',') - 2);
  if (const auto word = words.find(text); word != words.end())
    return word->second;

  static const std::regex pattern(R"((\d{1,6})(?:\.0+)?|o\((n(?:\^(\d{1,6}))?)?\*?(log\(n\)(?:\^(\d{1,6}))?)?\))");
  std::smatch parts;
  if (text.size() > longest || !std::regex_match(text, parts, pattern))
    return std::nullopt;
  const auto exponent = [&](std::size_t factor) -> std::size_t {
    if (!parts[factor].matched)
      return 0;
    return parts[factor + 1].matched ? std::stoul(parts[factor + 1]) : 1;
  };
  return Grade{Kind::bounded, {false, parts[1].matched ? std::stoul(parts[1]) : exponent(2), exponent(4)}};
}

} // namespace phasebound::cli
