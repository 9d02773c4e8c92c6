#include "lowerbound/path.hpp"

#include "core/polyhedra/positivity.hpp"
#include "core/support/budget.hpp"
#include "frontend/transform/liveness.hpp"

namespace phasebound::lowerbound {
namespace {

constexpr std::size_t greatestDegree = 12;
constexpr std::size_t mostTerms = 120;
constexpr std::size_t mostCoefficientBits = 512;

} // namespace

Guard Path::append(const std::shared_ptr<const Path>& next) {
  std::vector<Polynomial> meaning = std::move(values);
  const Var first = count;
  Part& part = parts.emplace_back(Part{next});
  while (meaning.size() < next->count)
    part.choices.push_back(meaning.emplace_back(Polynomial::variable(count++)));
  spend(10 + 3 * meaning.size());
  const auto composed = [&](const Polynomial& value) {
    if (!value.isLinear() &&
        any(meaning, [&](const Polynomial& each) { return each.degree() * value.degree() > 2 * greatestDegree; }))
      throw OutOfBudget();
    Polynomial result = value.composed(meaning);
    if (result.degree() > greatestDegree || result.termCount() > mostTerms ||
        result.constant().bits() > mostCoefficientBits)
      throw OutOfBudget();
    return result;
  };
  Guard added;
  for (const auto& [expr, isEquality] : next->guard.constraints())
    added.add({composed(expr), isEquality});
  guard.add(added);
  values = mapped(next->values, composed);
  cost += composed(next->cost);
  for (const auto& [symbol, base, exponent] : next->powers)
    powers.push_back({first + symbol - next->arity, base, composed(exponent)});
  for (const Var counter : next->counters)
    counters.push_back(first + counter - next->arity);
  return added;
}

void Path::choose(Var variable, const Polynomial& value) {
  guard = substituted(guard, variable, value);
  cost.substitute(variable, value);
  for (Polynomial& each : values)
    each.substitute(variable, value);
  for (Power& power : powers)
    power.exponent.substitute(variable, value);
  for (Part& part : parts) {
    part.repeats.substitute(variable, value);
    for (Polynomial& choice : part.choices)
      choice.substitute(variable, value);
  }
  std::erase(counters, variable);
  spend(10 + values.size() + parts.size());
}

void Path::chooseDetermined() {
  for (bool found = true; std::exchange(found, false);) {
    for (const auto& [expr, isEquality] : guard.constraints()) {
      const auto& terms = expr.linear().terms();
      for (auto term = terms.rbegin(); isEquality && !found && term != terms.rend() && term->variable >= arity;
           ++term) {
        const Polynomial value = Polynomial::variable(term->variable) - expr * term->coefficient;
        found = term->coefficient.abs() == 1 && !value.mentions(term->variable) && !isPower(term->variable) &&
                !any(powers, [&](const Power& power) { return power.exponent.mentions(term->variable); });
        if (found)
          choose(term->variable, value);
      }
      if (found)
        break;
    }
  }
}

bool Path::isPower(Var variable) const {
  return any(powers, [&](const Power& power) { return power.symbol == variable; });
}

std::vector<std::size_t> Path::linesIn(const TransitionSystem& system) const {
  std::vector<std::size_t> lines = step ? system.edges[step->first].lines : std::vector<std::size_t>();
  for (const Part& part : parts)
    core::append(lines, part.inner->linesIn(system));
  sortUnique(lines);
  return lines;
}

Course::Course(TransitionSystem whole) : system(std::move(whole)) {
  for (Location& location : system.locations) {
    location.assertions.clear();
    location.properties.clear();
  }
  kept = mapped(liveParameters(system), [](const std::vector<bool>& isLive) {
    return filtered(indices(isLive.size()), [&](Var variable) -> bool { return isLive[variable]; });
  });
}

Path Course::pathOf(std::size_t edge, std::size_t call) const {
  const Edge& own = system.edges[edge];
  const std::vector<Var>& parameters = kept[own.source];
  std::vector<Var> position(own.variableCount());
  for (std::size_t i = 0; i < parameters.size(); ++i)
    position[parameters[i]] = i;
  for (std::size_t i = 0; i < own.auxiliaries.size(); ++i)
    position[own.arity + i] = parameters.size() + i;
  Path result{.arity = parameters.size(),
              .count = parameters.size() + own.auxiliaries.size(),
              .guard = own.guard.renamed(position),
              .cost = own.cost.renamed(position),
              .step = {{edge, call}}};
  if (call < own.calls.size())
    result.values =
        mapped(kept[own.calls[call].target], [&](Var v) { return own.calls[call].arguments[v].renamed(position); });
  return result;
}

} // namespace phasebound::lowerbound
