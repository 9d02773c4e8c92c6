#include "driver/answers/notation.hpp"

#include <regex>

namespace phasebound::driver {
namespace {

using namespace core;
using FormulaKind = Formula::Kind;

/// How tightly it binds: 0 for a sum, 1 for a product, 2 for a power, and 3 for all else.
int bindingOf(const Formula& formula) {
  using enum Formula::Kind;
  const FormulaKind kind = formula.kind;
  return kind == add || kind == subtract || kind == negate ? 0
         : kind == multiply || kind == divide              ? 1
         : kind == power                                   ? 2
                                                           : 3;
}

/// The operators of an infix notation. `own` writes whatever it has its own way for, and gives nothing for the rest.
struct Infix {
  std::string times = "*";
  std::string raised = "^";
  std::function<std::optional<std::string>(const Formula&, const Names&)> own;

  [[nodiscard]] std::string textOf(const Formula& formula) const {
    using enum Formula::Kind;
    const Names texts = mapped(formula.operands, [&](const Formula& operand) { return textOf(operand); });
    if (auto text = own ? own(formula, texts) : std::nullopt)
      return std::move(*text);
    const auto at = [&](std::size_t i, int least) {
      return bindingOf(formula.operands[i]) < least ? "(" + texts[i] + ")" : texts[i];
    };
    const auto between = [&](const std::string& sign, int first, int others) {
      return joined(mapped(indices(texts.size()), [&](std::size_t i) { return at(i, i == 0 ? first : others); }), sign);
    };
    switch (formula.kind) {
    case number:
    case variable:
      return formula.text;
    case add:
    case subtract:
      return between(formula.kind == add ? " + " : " - ", 0, 1);
    case negate:
      return "-" + at(0, 1);
    case multiply:
    case divide:
      return between(formula.kind == multiply ? times : "/", 1, 2);
    case power:
      return between(raised, 3, 3);
    default:
      return formula.kindName() + "(" + joined(texts, ", ") + ")";
    }
  }
};

std::string latexNameOf(const std::string& name) {
  const std::string escaped = std::regex_replace(name, std::regex(R"([_$%&#{}])"), R"(\$&)");
  return name.size() == 1 && std::isalpha(static_cast<unsigned char>(name[0])) != 0 ? name
                                                                                    : "\\texttt{" + escaped + "}";
}

std::string smtLibNameOf(const std::string& name) {
  return std::regex_match(name, std::regex("[a-zA-Z][0-9]*")) ? name : "|input " + name + "|";
}

std::string smtLibTermOf(const Formula& formula) {
  using enum Formula::Kind;
  Names texts = mapped(formula.operands, smtLibTermOf);
  if (formula.kind <= variable)
    return formula.kind == number ? formula.text + ".0" : "(to_real " + smtLibNameOf(formula.text) + ")";
  if (formula.kind == max || formula.kind == min) {
    for (; texts.size() > 1; texts.pop_back())
      texts[texts.size() - 2] =
          "(bound." + formula.kindName() + " " + texts[texts.size() - 2] + " " + texts.back() + ")";
    return texts[0];
  }
  constexpr int mostFactors = 64;
  const auto count = formula.kind == power && formula.operands[1].kind == number
                         ? Rational::parse(formula.operands[1].text).value_or(0).toInt()
                         : std::nullopt;
  if (count && *count > 1 && *count <= mostFactors)
    return "(let ((base " + texts[0] + ")) (* " + joined(Names(static_cast<std::size_t>(*count), "base"), " ") + "))";
  static const std::map<FormulaKind, std::string> operators{{add, "+"},      {subtract, "-"}, {negate, "-"},
                                                            {multiply, "*"}, {divide, "/"},   {power, "^"}};
  return "(" + (operators.contains(formula.kind) ? operators.at(formula.kind) : "bound." + formula.kindName()) + " " +
         joined(texts, " ") + ")";
}

} // namespace

std::string plainTextOf(const Formula& formula) {
  return Infix().textOf(formula);
}

std::string sympyTextOf(const Formula& formula) {
  const auto own = [](const Formula& each, const Names& texts) -> std::optional<std::string> {
    using enum Formula::Kind;
    static const std::map<FormulaKind, std::string> functions{
        {abs, "Abs"}, {max, "Max"}, {min, "Min"}, {floor, "floor"}, {ceil, "ceiling"}};
    // Many longer names, and capitals such as N and S, mean something in SymPy.
    if (each.kind == variable && !std::regex_match(each.text, std::regex("[a-z][0-9]*")))
      return "Symbol(\"" + each.text + "\")";
    if (each.kind == divide && each.operands[0].kind == number && each.operands[1].kind == number)
      return "Rational(" + joined(texts, ", ") + ")";
    if (each.kind == nat || each.kind == log)
      return each.kind == nat ? "Max(" + texts[0] + ", 0)" : "log(Max(" + texts[1] + ", 1), " + texts[0] + ")";
    return functions.contains(each.kind) ? std::optional(functions.at(each.kind) + "(" + joined(texts, ", ") + ")")
                                         : std::nullopt;
  };
  return Infix{"*", "**", own}.textOf(formula);
}

std::string latexTextOf(const Formula& formula) {
  const auto own = [](const Formula& each, const Names& texts) -> std::optional<std::string> {
    const std::string all = joined(texts, ", ");
    switch (each.kind) {
      using enum Formula::Kind;
    case variable:
      return latexNameOf(each.text);
    case divide:
      return "\\frac{" + texts[0] + "}{" + texts[1] + "}";
    case power:
      return (bindingOf(each.operands[0]) < 3 ? "\\left(" + texts[0] + "\\right)" : texts[0]) + "^{" + texts[1] + "}";
    case nat:
      return "\\mathrm{nat}(" + all + ")";
    case abs:
      return "\\left|" + all + "\\right|";
    case max:
    case min:
      return "\\" + each.kindName() + "(" + all + ")";
    case log:
      return "\\log_{" + texts[0] + "}(" + texts[1] + ")";
    case floor:
    case ceil:
      return "\\left\\l" + each.kindName() + " " + all + " \\right\\r" + each.kindName();
    default:
      return std::nullopt;
    }
  };
  return Infix{" \\cdot ", "^", own}.textOf(formula);
}

std::string smtLibTextOf(const Formula& formula, const Names& inputs) {
  static const std::array<std::pair<const char*, const char*>, 7> helpers{
      {{"nat", "(define-fun bound.nat ((a Real)) Real (ite (< a 0.0) 0.0 a))"},
       {"abs", "(define-fun bound.abs ((a Real)) Real (ite (< a 0.0) (- a) a))"},
       {"max", "(define-fun bound.max ((a Real) (b Real)) Real (ite (< a b) b a))"},
       {"min", "(define-fun bound.min ((a Real) (b Real)) Real (ite (< a b) a b))"},
       {"floor", "(define-fun bound.floor ((a Real)) Real (to_real (to_int a)))"},
       {"ceil", "(define-fun bound.ceil ((a Real)) Real (- (to_real (to_int (- a)))))"},
       {"log",
        "(declare-fun bound.log (Real Real) Real) ; to the first as its base, of the greater of the second and 1"}}};
  const std::string term = smtLibTermOf(formula);
  std::string text;
  for (const auto& [name, definition] : helpers)
    if (term.find(std::string("(bound.") + name + " ") != std::string::npos)
      text += std::string(definition) + "\n";
  return text + "(define-fun bound (" +
         joined(mapped(inputs, [](const std::string& name) { return "(" + smtLibNameOf(name) + " Int)"; }), " ") +
         ") Real " + term + ")";
}

} // namespace phasebound::driver
