#include "certify/nodes/rankings.hpp"

#include "core/support/effort.hpp"
#include "upperbound/procedure/inference.hpp"
#include "upperbound/solver/solver.hpp"

namespace phasebound::certify {

std::vector<Counting> countingsOf(const upperbound::Solution& solution, const std::map<Node, std::size_t>& versions) {
  std::vector<Counting> countings;
  for (const upperbound::Derivation& derivation : solution.derivations) {
    if (!derivation.inference)
      continue;
    Counting counting{derivation.inference->rule, {}, basesIn(derivation.inference->result)};
    for (const auto& [relation, function] : derivation.inference->functions)
      if (const auto version = versions.find(relation); version != versions.end() && version->second != 0)
        counting.functions[version->second].push_back(function);
    if (!counting.functions.empty())
      countings.push_back(std::move(counting));
  }
  return countings;
}

std::vector<Counting> countingsOf(const Versions& versions) {
  std::map<Node, std::size_t> same;
  for (Node version = 0; version < versions.shapes.size(); ++version)
    same[version] = version;
  const auto solution = attempt(effort::rankingsForProof,
                                [&] { return upperbound::solve(crs::flatRelations(withoutIdleEnds(versions)), {}); });
  return countingsOf(solution.value_or(upperbound::Solution()), same);
}

TransitionSystem withoutIdleEnds(const Versions& versions) {
  TransitionSystem system = versions.system;
  std::erase_if(system.edges, [&](const Edge& edge) {
    return edge.calls.empty() && (edge.cost == 0 || versions.skeleton.isIdle[edge.lines[0]]);
  });
  return system;
}

std::vector<Rational> basesIn(const upperbound::Bound& bound) {
  std::vector<Rational> bases;
  for (const auto& term : bound.terms()) {
    for (const upperbound::Atom& atom : term.first) {
      if (atom.kind == upperbound::Atom::Kind::log)
        bases.push_back(atom.base);
      for (const upperbound::Bound& operand : atom.operands)
        append(bases, basesIn(operand));
    }
  }
  sortUnique(bases);
  return bases;
}

} // namespace phasebound::certify
