#include "upperbound/sums/path_summary.hpp"

#include "core/polyhedra/join.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "upperbound/sums/maximum.hpp"
#include "upperbound/sums/series.hpp"

namespace phasebound::upperbound::sums {
namespace {

constexpr std::size_t greatestDegree = 8;

template <class Change>
void changeValues(PathSummary& summary, const Change& change) {
  for (Polynomial& value : summary.values)
    value = change(value);
  if (summary.spent)
    summary.spent = change(*summary.spent);
  for (PathSummary::Power& power : summary.powers)
    power.exponent = change(power.exponent);
}

/// Without the variables that only the guard needs.
std::optional<PathSummary> slimmed(PathSummary summary) {
  while (const auto definition = definitionIn(summary.guard, summary.arity)) {
    summary.guard = substituted(summary.guard, definition->first, definition->second);
    changeValues(summary, [&](const Polynomial& p) { return substituted(p, definition->first, definition->second); });
    std::erase_if(summary.powers, [&](const PathSummary::Power& power) { return power.symbol == definition->first; });
  }
  std::vector<bool> isNeeded(summary.count);
  std::fill_n(isNeeded.begin(), summary.arity, true);
  changeValues(summary, [&](const Polynomial& value) {
    if (value.degree() > greatestDegree)
      throw NoClosedForm();
    value.forEachVariable([&](Var variable) { isNeeded[variable] = true; });
    return value;
  });
  std::erase_if(summary.powers, [&](const PathSummary::Power& power) { return !isNeeded[power.symbol]; });
  const auto needed = static_cast<std::size_t>(std::ranges::count(isNeeded, true));
  std::array<Var, 2> next{needed, 0};
  const auto position = mapped(indices(summary.count), [&](Var v) { return next.at(isNeeded[v] ? 1 : 0)++; });
  changeValues(summary, [&](const Polynomial& value) { return value.renamed(position); });
  for (PathSummary::Power& power : summary.powers)
    power.symbol = position[power.symbol];
  summary.count = needed;
  auto guard = tidied(projected(summary.guard.renamed(position), needed));
  if (!guard)
    return std::nullopt;
  summary.guard = std::move(*guard);
  return summary;
}

/// At least `cost`, with each symbol of a power replaced by that power.
Cost withPowers(Cost cost, const PathSummary& summary) {
  for (const PathSummary::Power& power : summary.powers) {
    for (Piece& piece : std::exchange(cost, {})) {
      if (!piece.value.mentions(power.symbol) ||
          any(piece.factors, [&](const Factor& factor) { return factor.argument.mentions(power.symbol); })) {
        cost.push_back(std::move(piece));
        continue;
      }
      piece.domain.add(summary.guard);
      piece.domain = Range(straightened(piece.domain, power.symbol), power.symbol).shadow();
      append(cost, withSymbolReplaced(piece, power.symbol, 1, {{Factor::Kind::power, power.exponent, power.base}}));
    }
  }
  return cost;
}

} // namespace

PathSummary PathSummary::endingIn(const Guard& condition) const {
  PathSummary result = *this;
  result.guard.add(condition.composed(values));
  return result;
}

Guard PathSummary::precondition() const {
  return projected(guard, arity);
}

Conjunction PathSummary::postcondition() const {
  return factsOn(values);
}

Conjunction PathSummary::factsOn(const std::vector<Polynomial>& expressions) const {
  Linearizer linearizer(count);
  const auto linear = mapped(expressions, [&](const Polynomial& value) { return linearizer.linear(value); });
  return image(linearizer.relaxed(guard), linear);
}

std::optional<PathSummary> followed(const PathSummary& first, const PathSummary& second) {
  PathSummary result = first;
  std::vector<Polynomial> meaning = first.values;
  while (meaning.size() < second.count)
    meaning.push_back(result.newVariable());
  result.guard.add(second.guard.composed(meaning));
  if (result.guard.isFalse())
    return std::nullopt;
  result.values = mapped(second.values, [&](const Polynomial& value) { return value.composed(meaning); });
  result.spent =
      first.spent && second.spent ? std::optional(*first.spent + second.spent->composed(meaning)) : std::nullopt;
  for (const auto& [symbol, base, exponent] : second.powers)
    result.powers.push_back({meaning[symbol].dimension() - 1, base, exponent.composed(meaning)});
  return slimmed(std::move(result));
}

PathSummary hullOf(const std::vector<PathSummary>& summaries) {
  const PathSummary& first = summaries[0];
  PathSummary hull{.arity = first.arity, .count = first.arity, .guard = {}, .values = first.values};
  std::vector<Var> varying;
  for (Var i = 0; i < first.values.size(); ++i) {
    if (first.values[i].dimension() > first.arity ||
        any(summaries, [&](const PathSummary& other) { return other.values[i] != first.values[i]; })) {
      varying.push_back(i);
      hull.values[i] = hull.newVariable();
    }
  }
  if (all(summaries, [](const PathSummary& summary) { return summary.spent.has_value(); }))
    hull.spent = hull.newVariable();
  Conjunction facts = Conjunction::contradiction();
  for (const PathSummary& summary : summaries) {
    std::vector<Polynomial> expressions = identity(first.arity);
    append(expressions, mapped(varying, [&](Var i) { return summary.values[i]; }));
    if (hull.spent)
      expressions.push_back(summary.spent.value_or(0));
    facts = join(facts, summary.factsOn(expressions), Domain::directions);
  }
  hull.guard = facts;
  for (const Constraint& constraint : first.guard.nonLinear())
    if (constraint.expr.dimension() <= first.arity &&
        all(summaries, [&](const PathSummary& other) { return contains(other.guard.nonLinear(), constraint); }))
      hull.guard.add(constraint);
  return hull;
}

Choice before(const PathSummary& summary, const Choice& rest, const Cost& own) {
  const PathSummary whole = summary.endingIn(rest.guard);
  const auto guard = tidied(whole.precondition());
  if (!guard)
    return {Conjunction::contradiction()};
  Cost settled;
  Cost open;
  for (Piece& piece : own + mapped(rest.cost, [&](const Piece& each) { return each.composed(summary.values); }))
    (piece.dimension() <= summary.arity ? settled : open).push_back(std::move(piece));
  if (!open.empty())
    append(settled, maximised(withPowers(std::move(open), whole), whole.guard, summary.arity));
  return {*guard, settled};
}

} // namespace phasebound::upperbound::sums
