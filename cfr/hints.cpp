#include "cfr/hints.hpp"

#include "cfr/invariants.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/positivity.hpp"
#include "core/support/effort.hpp"
#include "frontend/transform/entry.hpp"

namespace phasebound::cfr {
namespace {

constexpr std::size_t mostStepsOfPaths = 2000;

/// Some edges in a row. The variables below `count` are the parameters at its start, and then the auxiliary ones.
struct Walked {
  Guard guard;
  std::vector<Polynomial> values;
  std::size_t count = 0;

  [[nodiscard]] Walked along(const Edge& edge, const Call& call) const {
    Walked next{guard, values, count};
    while (next.values.size() < edge.variableCount())
      next.values.push_back(Polynomial::variable(next.count++));
    next.guard.add(edge.guard.composed(next.values));
    next.values = mapped(call.arguments, [&](const Polynomial& argument) { return argument.composed(next.values); });
    return next;
  }

  [[nodiscard]] bool shows(const Constraint& goal) const {
    const auto isShown = [&](const Polynomial& expr) {
      Guard contrary = guard;
      contrary.add(Constraint::positive(-expr));
      return !maybeSatisfiable(contrary, count) ||
             attempt(effort::checkingHint, [&] { return isNonNegative(expr, guard); }).value_or(false);
    };
    return isShown(goal.expr) && (!goal.isEquality || isShown(-goal.expr));
  }
};

/// Whether `holds` of each path from `start` up to the next location that `isEnd`. A cycle without one is a failure.
bool onAllPaths(const TransitionSystem& system, LocationId start, const Guard& known,
                const std::function<bool(LocationId)>& isFollowed, const std::function<bool(LocationId)>& isEnd,
                const std::function<bool(LocationId, const Walked&)>& holds) {
  const auto outgoing = system.outgoing();
  const std::size_t arity = system.locations[start].parameters.size();
  std::vector<std::pair<LocationId, Walked>> open{{start, {known, identity(arity), arity}}};
  for (std::size_t steps = 0; !open.empty(); ++steps) {
    const auto [at, walked] = std::move(open.back());
    open.pop_back();
    for (const std::size_t index : outgoing[at]) {
      for (const Call& call : system.edges[index].calls) {
        Walked next = walked.along(system.edges[index], call);
        if (!isFollowed(call.target) || !maybeSatisfiable(next.guard, next.count))
          continue;
        if (steps > mostStepsOfPaths || (isEnd(call.target) && !holds(call.target, next)))
          return false;
        if (!isEnd(call.target))
          open.emplace_back(call.target, std::move(next));
      }
    }
  }
  return true;
}

} // namespace

std::vector<std::size_t> addInvariantHints(TransitionSystem& system, const std::vector<InvariantHint>& hints) {
  const std::vector<Conjunction> inferred = invariantsOf(system);
  const Graph graph = system.graph();
  LocationSet isCut = graph.search({system.entry}).isLoopHead;
  isCut[system.entry] = true;
  for (const InvariantHint& hint : hints)
    isCut[hint.location] = true;
  std::vector<bool> holds = mapped(hints, [&](const InvariantHint& hint) { return hint.location != system.entry; });
  const auto knownAt = [&](LocationId location) {
    Guard known(inferred[location]);
    for (std::size_t i = 0; i < hints.size(); ++i)
      if (holds[i] && hints[i].location == location)
        known.add(hints[i].constraint);
    return known;
  };
  // Each is checked with the help of the others, until none is lost any more.
  for (bool lost = true; std::exchange(lost, false);) {
    for (std::size_t i = 0; i < hints.size(); ++i) {
      const Constraint& goal = hints[i].constraint;
      const auto keeps = [&](LocationId end, const Walked& path) {
        return end != hints[i].location || path.shows({goal.expr.composed(path.values), goal.isEquality});
      };
      const std::vector<bool> leadsThere = graph.reversed().search({hints[i].location}).reached;
      if (holds[i] && !all(graph.search({system.entry}).order, [&](Node start) {
            return !isCut[start] || onAllPaths(
                                        system, LocationId(start), knownAt(LocationId(start)),
                                        [&](LocationId each) -> bool { return leadsThere[each]; },
                                        [&](LocationId each) -> bool { return isCut[each]; }, keeps);
          })) {
        holds[i] = false;
        lost = true;
      }
    }
  }
  for (Edge& edge : system.edges)
    for (std::size_t i = 0; i < hints.size(); ++i)
      if (holds[i] && hints[i].location == edge.source)
        edge.guard.add(hints[i].constraint);
  return filtered(indices(hints.size()), [&](std::size_t i) { return !holds[i]; });
}

std::string addRankingHint(TransitionSystem& system, LocationId head, const Polynomial& rank) {
  const Components components = system.graph().components();
  const std::size_t own = components.of[head];
  const auto isInside = [&](LocationId each) { return each < components.of.size() && components.of[each] == own; };
  if (!components.cyclic[own])
    return "no loop has this location";
  if (rank.commonDenominator() != 1)
    return "it has a fraction";
  if (any(system.edges,
          [&](const Edge& edge) {
            return any(edge.calls, [&](const Call& call) {
              return !isInside(edge.source) && isInside(call.target) && call.target != head;
            });
          }) ||
      (isInside(system.entry) && system.entry != head))
    return "the loops around it are entered at another location";
  const auto falls = [&](LocationId, const Walked& path) {
    return path.shows({rank - 1}) && path.shows({rank - rank.composed(path.values) - 1});
  };
  if (!onAllPaths(
          system, head, Guard(invariantsOf(system)[head]), isInside, [&](LocationId each) { return each == head; },
          falls))
    return "it was not shown to be positive before each iteration, and to fall in it";
  if (system.entry == head)
    system = assuming(std::move(system), {Guard()});
  for (const Node member : components.members[own])
    system.locations[member].parameters.emplace_back("rank");
  for (Edge& edge : system.edges) {
    const bool startsInside = isInside(edge.source);
    const Polynomial left = startsInside ? Polynomial::variable(edge.addParameters(1)) : 0;
    for (Call& call : edge.calls) {
      if (!isInside(call.target))
        continue;
      call.arguments.push_back(!startsInside ? rank.composed(call.arguments) : call.target == head ? left - 1 : left);
      if (startsInside && call.target == head)
        edge.guard.add(Constraint{left - 1});
    }
  }
  return "";
}

} // namespace phasebound::cfr
