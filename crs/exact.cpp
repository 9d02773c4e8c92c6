#include "crs/exact.hpp"

#include "core/support/budget.hpp"
#include "frontend/transform/auxiliaries.hpp"

namespace phasebound::crs {
namespace {

using Values = std::vector<Polynomial>;

constexpr std::size_t mostExactEdges = 1500;
constexpr std::size_t deepestRecursions = 4;

/// A location inside a complete evaluation has the cost so far as its first parameter. Then come the values that wait
/// for its end, with those that are needed first at the back.
class ExactSystem {
public:
  /// Recursions are followed inside each other to the depth `depth`. Below that they take a base case.
  ExactSystem(const CostRelations& relations, std::size_t depth)
      : relations_(relations), definitions_(relations.definitions()), components_(relations.graph().components()),
        depth_(depth) {}

  /// Throws NotApplicable if it gets too large.
  TransitionSystem build() && {
    const Relation& entry = relations_.relations[relations_.entry];
    system_.entry = system_.addLocation(entry.name, entry.parameters);
    add({system_.entry, entry.parameters.size(), {}, {}, 0}, descent(relations_.entry),
        mapped(entry.inputs(), Polynomial::variable));
    for (std::size_t i = 0; i < open_.size(); ++i)
      for (const std::size_t index : definitions_[open_[i]])
        descend(relations_.equations[index]);
    return std::move(system_);
  }

private:
  LocationId newLocation(std::size_t arity) {
    return system_.addLocation("part", mapped(indices(arity), [](std::size_t i) { return "V" + std::to_string(i); }));
  }

  [[nodiscard]] std::size_t arityOf(LocationId location) const { return system_.locations[location].parameters.size(); }
  [[nodiscard]] Edge from(LocationId location) const { return {location, arityOf(location), {}, {}, 0}; }

  void add(Edge edge, std::optional<LocationId> target, Values arguments) {
    if (system_.edges.size() == mostExactEdges)
      throw NotApplicable();
    spend(20 + 4 * arguments.size());
    if (target)
      edge.calls = {{*target, std::move(arguments)}};
    edge = tidied(std::move(edge));
    if (!edge.guard.isFalse())
      system_.edges.push_back(std::move(edge));
  }

  /// Where a run enters the relation, with its inputs.
  LocationId descent(RelationId relation) {
    if (!descents_.contains(relation)) {
      const Relation& own = relations_.relations[relation];
      descents_[relation] =
          system_.addLocation(own.name, mapped(own.inputs(), [&](Var each) { return own.parameters[each]; }));
      open_.push_back(relation);
    }
    return descents_.at(relation);
  }

  /// `equation` over the variables of `edge`, which gains its guard, and its variables as chosen ones.
  static Equation applied(Equation equation, Edge& edge) {
    const Var first = edge.variableCount();
    const std::size_t count = equation.variableCount();
    edge.auxiliaries.resize(edge.auxiliaries.size() + count, "W");
    equation.rename(mapped(indices(count), [&](Var each) { return first + each; }));
    edge.guard.add(equation.guard);
    edge.lines = equation.lines;
    return equation;
  }

  /// The variables that `applied` is about to give the parameters of a relation.
  [[nodiscard]] Values headOf(RelationId relation, const Edge& edge) const {
    return mapped(indices(relations_.relations[relation].parameters.size()),
                  [&](Var each) { return Polynomial::variable(edge.variableCount() + each); });
  }

  static void equate(Edge& edge, const Values& values, Var first) {
    for (std::size_t i = 0; i < values.size(); ++i)
      edge.guard.add({values[i] - Polynomial::variable(first + i), true});
  }

  void descend(const Equation& original) {
    for (std::size_t last = 0; last < std::max<std::size_t>(original.calls.size(), 1); ++last) {
      Edge edge = from(descent(original.source));
      const Values head = headOf(original.source, edge);
      const Equation equation = applied(original, edge);
      equate(edge, mapped(relations_.relations[original.source].inputs(), [&](Var each) { return head[each]; }), 0);
      edge.cost = equation.cost;
      if (equation.calls.empty())
        return add(std::move(edge), std::nullopt, {});
      const Call& call = equation.calls[last];
      Values waiting =
          mapped(relations_.relations[call.target].inputs(), [&](Var each) { return call.arguments[each]; });
      if (last == 0) {
        add(std::move(edge), descent(call.target), std::move(waiting));
        continue;
      }
      waiting.insert(waiting.begin(), 0);
      Edge payment = from(newLocation(waiting.size()));
      payment.cost = Polynomial::variable(0);
      const Values all = identity(waiting.size());
      add(payment, descent(call.target), {all.begin() + 1, all.end()});
      complete(std::move(edge), {equation.calls.begin(), equation.calls.begin() + static_cast<std::ptrdiff_t>(last)},
               std::move(waiting), payment.source, depth_, std::nullopt);
    }
  }

  /// Takes `edge`, completes `calls`, and gets to `target` with `waiting`. A call into `recursion` takes a base case.
  void complete(Edge edge, const std::vector<Call>& calls, Values waiting, LocationId target, std::size_t depth,
                std::optional<std::size_t> recursion) {
    for (std::size_t i = calls.size(); i-- > 0;) {
      append(waiting, calls[i].arguments);
      target = evaluation(calls[i].target, target, depth, components_.of[calls[i].target] == recursion);
    }
    add(std::move(edge), target, std::move(waiting));
  }

  /// A location that evaluates the relation for its last parameters, and goes on at `next` with the others.
  LocationId evaluation(RelationId relation, LocationId next, std::size_t depth, bool takesBaseCase) {
    const std::size_t kept = arityOf(next);
    const std::size_t asked = kept + relations_.relations[relation].parameters.size();
    const LocationId start = newLocation(asked);
    const std::size_t component = components_.of[relation];
    const auto isRecursive = [&](const Call& call) { return components_.of[call.target] == component; };
    const auto waitingAfter = [](const Equation& equation, std::size_t count) {
      Values waiting = identity(count);
      waiting[0] += equation.cost;
      return waiting;
    };
    if (definitions_[relation].empty())
      add(from(start), next, identity(kept));
    if (!components_.cyclic[component] || depth == 0 || takesBaseCase) {
      for (const std::size_t index : definitions_[relation]) {
        if (any(relations_.equations[index].calls, isRecursive))
          continue;
        Edge edge = from(start);
        equate(edge, headOf(relation, edge), kept);
        const Equation equation = applied(relations_.equations[index], edge);
        complete(std::move(edge), equation.calls, waitingAfter(equation, kept), next, takesBaseCase ? 0 : depth,
                 std::nullopt);
      }
      return start;
    }
    // At each, the last parameters are those of an evaluation that is complete.
    std::map<Node, LocationId> done;
    for (const Node member : components_.members[component])
      done[member] = newLocation(asked + relations_.relations[member].parameters.size());
    const auto addOnTop = [&](const Equation& original, std::optional<std::size_t> spine) {
      Edge edge = from(spine ? done.at(original.calls[*spine].target) : start);
      const Values head = headOf(original.source, edge);
      Equation equation = applied(original, edge);
      if (spine) {
        equate(edge, equation.calls[*spine].arguments, asked);
        equation.calls.erase(equation.calls.begin() + static_cast<std::ptrdiff_t>(*spine));
      }
      Values waiting = waitingAfter(equation, asked);
      append(waiting, head);
      complete(std::move(edge), equation.calls, std::move(waiting), done.at(original.source), depth - 1, component);
    };
    for (const Node member : components_.members[component]) {
      for (const std::size_t index : definitions_[member]) {
        const Equation& equation = relations_.equations[index];
        if (!any(equation.calls, isRecursive))
          addOnTop(equation, std::nullopt);
        for (std::size_t call = 0; call < equation.calls.size(); ++call)
          if (isRecursive(equation.calls[call]))
            addOnTop(equation, call);
      }
    }
    Edge exit = from(done.at(relation));
    const Values all = identity(asked);
    equate(exit, {all.begin() + static_cast<std::ptrdiff_t>(kept), all.end()}, asked);
    add(std::move(exit), next, identity(kept));
    return start;
  }

  const CostRelations& relations_;
  std::vector<std::vector<std::size_t>> definitions_;
  Components components_;
  std::size_t depth_;
  TransitionSystem system_;
  std::map<RelationId, LocationId> descents_;
  std::vector<RelationId> open_;
};

} // namespace

TransitionSystem exactSystemOf(const CostRelations& given) {
  const CostRelations relations = withoutNegativeCosts(given);
  if (areFlat(relations))
    return asSystem(relations);
  for (std::size_t depth = deepestRecursions; depth > 0; --depth) {
    try {
      return ExactSystem(relations, depth).build();
    } catch (const NotApplicable&) {
      continue; // With less depth it is smaller.
    }
  }
  return ExactSystem(relations, 0).build();
}

} // namespace phasebound::crs
