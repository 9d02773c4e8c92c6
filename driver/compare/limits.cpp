#include "driver/compare/limits.hpp"

#include "driver/compare/results.hpp"
#include "driver/input/project.hpp"

namespace phasebound::driver {
namespace {

bool keeps(const FunctionAnswer::Formula& formula, const std::string& limit) {
  if (const auto most = Rational::parse(limit)) {
    const Names parts = split(formula.text, '/');
    const auto top = Rational::parse(parts[0]);
    const auto bottom = parts.size() == 2 ? Rational::parse(parts[1]) : Rational(1);
    return parts.size() <= 2 && top && bottom && *top <= *most * *bottom;
  }
  const auto own = Grade::parse(formula.complexity);
  return own && own->growth <= Grade::parse(limit).value().growth;
}

} // namespace

std::vector<Finding> brokenLimitsIn(const ProjectAnswer& table, const std::vector<Value>& limits) {
  std::vector<Finding> findings;
  for (const Value& entry : limits) {
    const auto [name, limit] = sidesOf(entry, "parse: O(n)");
    if (!Rational::parse(limit) && Grade::parse(limit).value_or(Grade()).kind != Grade::Kind::bounded)
      entry.fail("'" + limit + "' is neither a class such as O(n log n) nor a number");
    const auto answers = filtered(table.functions, [&, &own = name](const FunctionAnswer& each) {
      return each.function == own || each.function.starts_with(own + "@");
    });
    if (answers.empty())
      findings.push_back({.message = "'" + name + "' has a limit, and no result" +
                                     suggestion(name, mapped(table.functions, &FunctionAnswer::function))});
    for (const FunctionAnswer& answer : answers) {
      if ((answer.bound && keeps(*answer.bound, limit)) || (answer.conditional && keeps(*answer.conditional, limit)))
        continue;
      const auto& formula = answer.conditional ? answer.conditional : answer.bound;
      const std::string has = formula                  ? "has the bound " + formula->text
                              : answer.symbols.empty() ? "has no bound"
                                                       : "depends on " + answer.symbols[0].name;
      findings.push_back({Finding::Rule::costRose,
                          "'" + answer.function + "' must stay within " + limit + ", and " + has, answer.file,
                          answer.line, answer.function});
    }
  }
  return findings;
}

} // namespace phasebound::driver
