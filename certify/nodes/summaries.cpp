#include "certify/nodes/summaries.hpp"

#include "core/polyhedra/projection.hpp"
#include "core/support/effort.hpp"
#include "crs/case_fixpoint.hpp"
#include "crs/summaries.hpp"
#include "upperbound/calls.hpp"

namespace phasebound::certify {
namespace {

/// For each result of `members`, the longest polynomial that the analysis bounds it by in some outcome.
std::map<Node, std::vector<Polynomial>> sizesOf(const std::vector<Node>& members, crs::Outcomes& outcomes) {
  std::map<Node, std::vector<Polynomial>> sizes;
  for (const Node member : members) {
    const crs::Relation& relation = outcomes.relations().relations[member];
    for (const Var output : relation.outputs) {
      std::optional<Polynomial> size;
      for (const crs::Outcome& outcome : outcomes.of(crs::RelationId(member)))
        for (const auto& [expr, isEquality] : outcome.holds.constraints())
          if (!expr.isLinear() && expr.dimension() <= relation.parameters.size() &&
              expr.linear().coefficient(output) < 0 && (!size || expr.termCount() > size->termCount()))
            size = expr;
      if (size)
        sizes[member].push_back(checker::tightened(*size));
    }
  }
  return sizes;
}

} // namespace

crs::CostRelations relationsOf(const checker::Program& program) {
  crs::CostRelations relations = crs::asRelations(program.system);
  relations.equations.resize(program.firstDeadEnd);
  for (std::size_t i = 0; i < program.outputs.size(); ++i)
    relations.relations[i].outputs = program.outputs[i];
  return relations;
}

std::optional<std::size_t> Summaries::of(Node location) {
  if (!std::exchange(isSearched_, true) && program_.isSequential)
    findAll();
  const auto found = numbers_.find(location);
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::vector<Constraint>> Summaries::outcomesAt(std::size_t summary, const frontend::Call& call) const {
  return mapped(cases_[summary], [&](const std::vector<Polynomial>& facts) {
    return mapped(facts, [&](const Polynomial& fact) { return Constraint{fact.composed(call.arguments)}; });
  });
}

void Summaries::findAll() {
  const crs::CostRelations relations = relationsOf(program_);
  const auto definitions = relations.definitions();
  const std::vector<Conjunction> hulls = attempt(effort::hullsForProof, [&] {
                                           return crs::summariesOf(relations);
                                         }).value_or(std::vector<Conjunction>(relations.relations.size()));
  const auto known = [&](crs::RelationId callee, bool isFine) {
    if (!isFine || !numbers_.contains(callee))
      return std::vector{hulls[callee]};
    return mapped(outcomesAt(numbers_[callee], {callee, identity(relations.relations[callee].parameters.size())}),
                  [](const std::vector<Constraint>& constraints) { return Guard(constraints).linear(); });
  };
  std::vector<std::vector<Node>> calleesFirst = relations.graph().components().members;
  std::ranges::reverse(calleesFirst);
  std::optional<crs::Outcomes> outcomes;
  if (hasCases_)
    outcomes.emplace(relations, upperbound::resultSizesBy({}));
  for (const std::vector<Node>& members : calleesFirst) {
    const Sizes sizes =
        outcomes
            ? attempt(effort::summaryForProof, [&] { return sizesOf(members, outcomes.value()); }).value_or(Sizes())
            : Sizes();
    const auto addBest = [&](const Candidates& candidates) {
      return (!sizes.empty() && add(candidates, sizes)) || add(candidates, {});
    };
    auto cases = hasCases_ ? attempt(effort::summaryForProof,
                                     [&] { return crs::casesOf(relations, definitions, members, known, true); })
                           : std::nullopt;
    if (cases && addBest(*cases))
      continue;
    cases.emplace();
    for (const Node member : members)
      (*cases)[member] = {hulls[member]};
    addBest(*cases);
  }
}

bool Summaries::add(const Candidates& candidates, const Sizes& sizes) {
  const std::size_t first = proofs.size();
  const auto isProved = attempt(effort::summaryForProof, [&] {
    for (const auto& [location, conjunctions] : candidates) {
      Cases cases;
      for (const Conjunction& each : conjunctions)
        if (const Conjunction shape = minimized(project(each, program_.system.locations[location].parameters.size()));
            !shape.isFalse())
          appendNew(cases, checker::factsOf(Guard(shape).constraints()));
      for (std::vector<Polynomial>& facts : cases)
        if (sizes.contains(location))
          append(facts, sizes.at(location));
      if (program_.outgoing[location].empty() || contains(cases, std::vector<Polynomial>()))
        continue;
      numbers_[location] = proofs.size();
      proofs.push_back({location, mapped(cases, [&](const std::vector<Polynomial>& facts) {
                          return mapped(facts, [&](const Polynomial& fact) { return terms_.text(fact); });
                        })});
      cases_.push_back(std::move(cases));
    }
    for (std::size_t i = first; i < proofs.size(); ++i)
      prove(i);
    return true;
  });
  if (!isProved) {
    std::erase_if(numbers_, [&](const auto& entry) { return entry.second >= first; });
    proofs.resize(first);
    cases_.resize(first);
  }
  return isProved.has_value();
}

void Summaries::prove(std::size_t summary) {
  const frontend::LocationId location(proofs[summary].location);
  const std::size_t arity = program_.system.locations[location].parameters.size();
  Prover prover(terms_, &proofs[summary].steps);
  for (const checker::Branch& branch : program_.branchesOf({arity, {{location, identity(arity)}}}, terms_)) {
    if (!branch.edge || *branch.edge >= program_.firstDeadEnd)
      continue;
    const Prover::Scope scope(prover);
    prover.assume(checker::factsOf(branch.guard));
    proveFrom(0, branch.state, cases_[summary], prover);
  }
}

void Summaries::proveFrom(std::size_t position, const checker::State& state, const Cases& own, Prover& prover) const {
  if (!prover.isPossible())
    return prover.dismiss();
  while (position < state.calls.size() && !numbers_.contains(state.calls[position].target))
    ++position;
  if (position == state.calls.size()) {
    if (!any(indices(own.size()),
             [&](std::size_t i) { return prover.provesAll({.kind = StepKind::end, .target = i}, own[i]); }))
      prover.dismiss();
    return;
  }
  const std::size_t summary = numbers_.at(state.calls[position].target);
  prover.write({.kind = StepKind::returns, .target = summary, .position = position});
  for (const std::vector<Constraint>& outcome : outcomesAt(summary, state.calls[position])) {
    const Prover::Scope scope(prover);
    prover.assume(checker::factsOf(outcome));
    proveFrom(position + 1, state, own, prover);
  }
}

} // namespace phasebound::certify
