#include "frontend/run/divergence.hpp"

#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "frontend/run/interpreter.hpp"

#include <span>

namespace phasebound::frontend {
namespace {

constexpr int runCount = 40;
constexpr std::size_t runLength = 200;
constexpr std::size_t longestCycle = 12;

Point difference(const Point& later, const Point& earlier, std::size_t count) {
  return mapped(indices(count), [&](std::size_t i) { return later[i] - earlier[i]; });
}

bool isLinear(const Edge& edge) {
  return edge.guard.isLinear() && edge.cost.isLinear() && edge.calls.size() == 1 &&
         all(edge.calls[0].arguments, &Polynomial::isLinear);
}

/// Where a call ends, a run goes on with one that was waiting. So a move need not come from the one before it.
bool leadsTo(const TransitionSystem& system, const Move& move, const Move& next) {
  const Call& call = system.edges[move.edge].calls[0];
  return call.target == system.edges[next.edge].source && all(indices(call.arguments.size()), [&](std::size_t i) {
           return call.arguments[i].at(move.values) == next.values[i];
         });
}

/// `moves` are two iterations of `length` moves, and the first move of a third.
bool repeatsForEver(const TransitionSystem& system, std::span<const Move> moves, std::size_t length) {
  for (std::size_t i = 0; i <= length; ++i)
    if (moves[i].edge != moves[i + length].edge || !isLinear(system.edges[moves[i].edge]))
      return false;
  if (!all(indices(2 * length), [&](std::size_t i) { return leadsTo(system, moves[i], moves[i + 1]); }))
    return false;
  const std::size_t arity = system.edges[moves[0].edge].arity;
  return difference(moves[length].values, moves[0].values, arity) ==
             difference(moves[2 * length].values, moves[length].values, arity) &&
         all(indices(length), [&](std::size_t i) {
           return all(system.edges[moves[i].edge].guard.linear(), [&](const LinearConstraint& constraint) {
             return constraint.expr().at(moves[i + length].values) >= constraint.expr().at(moves[i].values);
           });
         });
}

/// The cycle that ends at the last move, if it repeats for ever.
std::optional<Divergence> lassoAtEnd(const TransitionSystem& system, std::span<const Move> trace) {
  for (std::size_t length = 1; length <= longestCycle && 2 * length < trace.size(); ++length) {
    const auto moves = trace.last(2 * length + 1);
    if (!repeatsForEver(system, moves, length))
      continue;
    Divergence found;
    Rational first;
    Rational second;
    for (std::size_t i = 0; i < length; ++i) {
      const Edge& edge = system.edges[moves[i].edge];
      append(found.lines, edge.lines);
      first += edge.cost.at(moves[i].values);
      second += edge.cost.at(moves[i + length].values);
    }
    sortUnique(found.lines);
    found.costsWithoutEnd = first > 0 && second >= first;
    return found;
  }
  return std::nullopt;
}

} // namespace

std::optional<Divergence> findDivergence(const TransitionSystem& system) {
  const Stage stage("quick divergence");
  const Interpreter interpreter(system);
  Random random; // the default seed, for the same answer each time
  std::optional<Divergence> found;
  (void)attempt(effort::quickDivergence, [&] {
    for (int run = 0; run < runCount && !found; ++run) {
      const int size = std::array{1, 3, 8, 25}.at(static_cast<std::size_t>(run) % 4);
      const int low = run % 3 == 0 ? 0 : -size;
      const Point inputs =
          mapped(system.inputs(), [&](const auto&) { return Rational(randomBetween(random, low, size)); });
      std::vector<Move> trace;
      interpreter.randomRun(inputs, random, runLength, [&](const Move& move) {
        trace.push_back(move);
        if (!found && (found = lassoAtEnd(system, trace)))
          found->inputs = inputs;
      });
    }
    return true;
  });
  return found;
}

} // namespace phasebound::frontend
