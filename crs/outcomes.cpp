#include "crs/outcomes.hpp"

#include "core/polyhedra/join.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "crs/case_fixpoint.hpp"
#include "frontend/transform/auxiliaries.hpp"

namespace phasebound::crs {
namespace {

constexpr std::size_t mostSizeEdges = 40;
constexpr std::size_t mostSizedOutputs = 3;

/// Whether `variable` has an upper end in `holds` once the `inputs` are given.
bool hasUpperEnd(const Conjunction& holds, Var variable, const std::vector<Var>& inputs) {
  Simplex directions;
  for (const Var input : inputs)
    directions.addZero(LinearExpr::variable(input));
  for (const LinearConstraint& constraint : holds.inequalities())
    directions.addNonNegative(constraint.expr().withConstant(0));
  return directions.maximum(LinearExpr::variable(variable)).has_value();
}

Outcome outcomeOf(Conjunction holds, const Relation& relation) {
  const bool boundsCost = hasUpperEnd(holds, relation.parameters.size(), relation.inputs());
  return {std::move(holds), boundsCost};
}

} // namespace

Outcomes::Outcomes(CostRelations relations, CostCases costCases)
    : relations_(withoutNegativeCosts(std::move(relations))), costCases_(std::move(costCases)),
      definitions_(relations_.definitions()) {
  for (Equation& equation : relations_.equations) {
    std::erase_if(equation.calls, [&](const Call& call) { return definitions_[call.target].empty(); });
    equation = tidied(std::move(equation));
  }
  components_ = relations_.graph().components();
}

const std::vector<Outcome>& Outcomes::of(RelationId relation) {
  if (!cases_.contains(relation)) {
    std::vector<std::size_t> below =
        mapped(relations_.graph().search({relation}).order, [&](Node node) { return components_.of[node]; });
    sortUnique(below);
    for (auto component = below.rbegin(); component != below.rend(); ++component)
      if (const std::vector<Node>& members = components_.members[*component]; !cases_.contains(members[0]))
        summarise(members);
  }
  return cases_.at(relation);
}

const std::vector<Outcome>& Outcomes::hullOf(RelationId relation) {
  const std::vector<Outcome>& cases = of(relation);
  if (cases.size() <= 1)
    return cases;
  if (!hulls_.contains(relation)) {
    Conjunction hull = Conjunction::contradiction();
    for (const Outcome& outcome : cases)
      hull = join(hull, minimized(outcome.holds.linear()), Domain::polyhedra);
    hulls_[relation] = {outcomeOf(hull, relations_.relations[relation])};
  }
  return hulls_.at(relation);
}

void Outcomes::summarise(const std::vector<Node>& members) {
  const KnownCases known = [&](RelationId callee, bool isFine) {
    return mapped(isFine ? of(callee) : hullOf(callee), [](const Outcome& outcome) { return outcome.holds.linear(); });
  };
  std::optional<std::map<Node, std::vector<Conjunction>>> found;
  for (const bool isFine : {true, false})
    if (!found)
      found = attempt(effort::outcomesOfComponent,
                      [&] { return casesOf(relations_, definitions_, members, known, isFine); });
  for (const Node member : members)
    cases_[member] = mapped(found ? found->at(member) : std::vector<Conjunction>(1),
                            [&](const Conjunction& holds) { return outcomeOf(holds, relations_.relations[member]); });
  if (costCases_)
    addSizes(members);
}

void Outcomes::addSizes(const std::vector<Node>& members) {
  std::map<Node, std::vector<Outcome>> sized;
  for (const Node member : members)
    sized[member] = cases_[member];
  for (std::size_t output = 0; output < mostSizedOutputs; ++output) {
    if (any(members, [&](Node member) { return relations_.relations[member].outputs.size() <= output; }))
      break;
    std::optional<std::optional<TransitionSystem>> system;
    for (const Node member : members) {
      const Relation& relation = relations_.relations[member];
      const auto isOpen = [&](const Outcome& outcome) {
        return !hasUpperEnd(outcome.holds.linear(), relation.outputs[output], relation.inputs());
      };
      if (!any(sized[member], isOpen))
        continue;
      const auto sizes = attempt(effort::sizeOfResult, [&]() -> std::optional<std::vector<Guard>> {
                           if (!system)
                             system = sizeSystem(members, output);
                           if (!*system)
                             return std::nullopt;
                           (*system)->entry = LocationId(member);
                           return costCases_(**system);
                         }).value_or(std::nullopt);
      if (!sizes)
        break;
      std::vector<Var> positions = relation.inputs();
      positions.push_back(relation.outputs[output]);
      for (const Outcome& outcome : std::exchange(sized[member], {})) {
        for (const Guard& size : isOpen(outcome) ? *sizes : std::vector<Guard>(1)) {
          Outcome narrower = outcome;
          narrower.holds.add(size.renamed(positions));
          if (maybeSatisfiable(narrower.holds, relation.parameters.size() + 1))
            sized[member].push_back(std::move(narrower));
        }
      }
    }
  }
  for (const Node member : members)
    cases_[member] = std::move(sized[member]);
}

// An equation costs what its output exceeds those of its recursive calls by. So a run costs at least the output.
std::optional<TransitionSystem> Outcomes::sizeSystem(const std::vector<Node>& members, std::size_t output) {
  TransitionSystem system = locationsOf(relations_);
  for (const Node member : members) {
    for (const std::size_t index : definitions_[member]) {
      std::vector<Equation> variants{relations_.equations[index]};
      for (std::size_t call = 0; call < relations_.equations[index].calls.size(); ++call)
        for (const Equation& variant : std::exchange(variants, {}))
          for (const Outcome& outcome : cases_.at(variant.calls[call].target))
            if (auto next = variants.size() <= mostSizeEdges ? withOutcome(variant, call, outcome) : variant)
              variants.push_back(std::move(*next));
      for (Equation& variant : variants) {
        std::erase_if(variant.calls, [&](const Call& call) { return !contains(members, call.target); });
        variant.cost = Polynomial::variable(relations_.relations[member].outputs[output]);
        // Any of the calls may be left out. One whose result is only an input of another is counted there.
        const std::vector<Call> calls = std::exchange(variant.calls, {});
        for (const Call& call : calls) {
          const Polynomial& result = call.arguments[relations_.relations[call.target].outputs[output]];
          if (!any(calls, [&](const Call& other) { return &other > &call && contains(other.arguments, result); }))
            variant.calls.push_back(call);
        }
        for (const Call& call : variant.calls)
          variant.cost = variant.cost - call.arguments[relations_.relations[call.target].outputs[output]];
        system.edges.push_back(overInputs(std::move(variant), relations_));
      }
    }
  }
  return system.edges.size() <= mostSizeEdges ? std::optional(std::move(system)) : std::nullopt;
}

std::optional<Equation> withOutcome(Equation equation, std::size_t call, const Outcome& outcome) {
  std::vector<Polynomial> values = equation.calls[call].arguments;
  values.push_back(Polynomial::variable(equation.variableCount()));
  equation.auxiliaries.emplace_back("Cost");
  equation.guard.add(outcome.holds.composed(values));
  return maybeSatisfiable(equation.guard, equation.variableCount()) ? std::optional(std::move(equation)) : std::nullopt;
}

Edge overInputs(Equation equation, const CostRelations& relations) {
  const Relation& head = relations.relations[equation.source];
  for (Call& call : equation.calls)
    call.arguments =
        mapped(relations.relations[call.target].inputs(), [&](Var position) { return call.arguments[position]; });
  std::vector<Var> order = head.inputs();
  append(order, head.outputs);
  std::vector<Var> position = indices(equation.variableCount());
  for (std::size_t i = 0; i < order.size(); ++i)
    position[order[i]] = i;
  equation.rename(position);
  Names auxiliaries = mapped(head.outputs, [&](Var output) { return head.parameters[output]; });
  append(auxiliaries, equation.auxiliaries);
  equation.auxiliaries = std::move(auxiliaries);
  equation.arity -= head.outputs.size();
  return tidied(std::move(equation));
}

TransitionSystem locationsOf(const CostRelations& relations) {
  return {mapped(relations.relations,
                 [](const Relation& relation) {
                   return Location{relation.name,
                                   mapped(relation.inputs(), [&](Var v) { return relation.parameters[v]; }),
                                   relation.origin};
                 }),
          {},
          relations.entry};
}

} // namespace phasebound::crs
