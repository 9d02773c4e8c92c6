#include "upperbound/annotation.hpp"

#include "upperbound/procedure/inference.hpp"

namespace phasebound::upperbound {
namespace {

using frontend::TransitionSystem;

std::string originOf(const std::string& location, const TransitionSystem& system) {
  const auto id = system.find(location);
  return id ? system.locations[*id].origin : location;
}

/// The derivations of `ranked` that count an edge from `head`, or failing that, one on the lines of `derivation`.
std::vector<const Derivation*> rankingsOf(const Derivation& derivation, const std::string& head,
                                          const Analysis& ranked) {
  const std::vector<std::size_t> lines = derivation.lines();
  std::vector<const Derivation*> atHead;
  std::vector<const Derivation*> onLines;
  for (const Derivation& other : ranked.solution.derivations) {
    for (const Derivation::Counted& counted : other.counted) {
      if (!lines.empty() && !any(counted.lines, [&](std::size_t line) { return contains(lines, line); }))
        continue;
      appendNew(onLines, &other);
      if (originOf(counted.location, ranked.system) == head)
        appendNew(atHead, &other);
    }
  }
  return atHead.empty() ? onLines : atHead;
}

/// Each is at least 1 where its edge can be taken.
std::vector<Derivation::Function> testsOf(const Derivation& derivation, const TransitionSystem& system) {
  std::vector<Derivation::Function> functions;
  for (const Inference::Counted& counted : derivation.inference->counted) {
    const frontend::Edge& edge = system.edges[counted.equation];
    for (const Constraint& test : edge.guard.constraints())
      functions.push_back({system.locations[edge.source].name, (test.expr + 1).toString(system.namesOn(edge))});
  }
  return functions;
}

void addFunctions(Derivation& derivation, const std::vector<Derivation::Function>& functions) {
  for (const Derivation::Function& function : functions)
    if (!any(derivation.functions, [&](const Derivation::Function& known) {
          return known.location == function.location && known.text == function.text;
        }))
      derivation.functions.push_back(function);
}

} // namespace

void annotate(Analysis& exact, const Analysis& ranked) {
  for (Derivation& derivation : exact.solution.derivations) {
    const bool hasOwn = !derivation.functions.empty();
    const std::string& head = exact.system.locations[derivation.inference->scope].origin;
    const auto isAtHead = [&](const Derivation::Function& each) {
      return originOf(each.location, ranked.system) == head;
    };
    for (const Derivation* other : rankingsOf(derivation, head, ranked)) {
      if (!hasOwn)
        addFunctions(derivation,
                     any(other->functions, isAtHead) ? filtered(other->functions, isAtHead) : other->functions);
      append(derivation.increases, other->increases);
      derivation.sizeTechniques.insert(other->sizeTechniques.begin(), other->sizeTechniques.end());
    }
    if (derivation.functions.empty())
      addFunctions(derivation, testsOf(derivation, exact.system));
  }
  if (!ranked.solution.bound || !exact.solution.bound)
    return;
  exact.solution.loops = ranked.solution.loops;
  for (LoopOutcome& loop : exact.solution.loops)
    loop.growth = std::min(loop.growth, exact.solution.bound->growth());
}

} // namespace phasebound::upperbound
