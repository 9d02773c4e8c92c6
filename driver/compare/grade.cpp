#include "driver/answers/classes.hpp"
#include "driver/compare/results.hpp"

namespace phasebound::driver {

namespace {

/// The lower and the upper bound in the competition's WORST_CASE(lower,upper), which once was YES(lower,upper).
std::optional<std::pair<std::string, std::string>> halvesOf(const std::string& text) {
  const std::size_t comma = text.find(',');
  if (!(text.starts_with("worst_case(") || text.starts_with("yes(")) || !text.ends_with(")") ||
      comma == std::string::npos)
    return std::nullopt;
  const std::size_t start = text.find('(') + 1;
  return std::pair(text.substr(start, comma - start), text.substr(comma + 1, text.size() - comma - 2));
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
  const std::string plain = plainClassText(text);
  if (const auto word = words.find(plain); word != words.end())
    return word->second;
  const bool isOmega = plain.starts_with("omega(");
  const auto grade = Grade::parse(isOmega ? "o" + plain.substr(plain.find('(')) : plain);
  if (!grade || grade->kind != Grade::Kind::bounded)
    return std::nullopt;
  return isOmega ? grade->toString() : text;
}

std::optional<std::string> lowerBoundIn(const std::string& answer) {
  const auto halves = halvesOf(plainClassText(answer));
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
  text = plainClassText(std::move(text));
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
