#include "driver/relative/solving.hpp"

#include "core/support/allowance.hpp"
#include "core/support/effort.hpp"
#include "frontend/c/graph/listing.hpp"
#include "frontend/c/graph/loop_slice.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/integers/probe.hpp"
#include "frontend/transform/entry.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/value.hpp"
#include "upperbound/strategy.hpp"

namespace phasebound::driver {

using upperbound::Bound;

bool isRangeOfType(const Bound& bound, bool mayWrap) {
  constexpr int nearby = 1 << 16;
  if (!hasHugeNumber(bound))
    return false;
  if (const std::vector<Var> variables = variablesOf(bound); !variables.empty()) {
    // Without a wrap, the number is one that the program itself tests against. One that is only subtracted makes
    // nothing large.
    const auto value = valueAt(bound, Point(variables.back() + 1, 2));
    return mayWrap && (!value || hasHugeNumber(Bound(value->ceil())));
  }
  const Rational power = Rational(2).pow((bound.constant().floor() + nearby).bits() - 1);
  return mayWrap || (bound.constant() - power).abs() <= nearby;
}

std::optional<Bound> SliceSolver::solved(const c::PlainGraph& slice) const {
  constexpr std::size_t shareOfSearch = 8;
  if (c::untestedLoopIn(slice.graph))
    return std::nullopt;
  const bool isC =
      question_.integers == c::Integers::c && any(slice.types, [](const auto& type) { return type != c::measureType; });
  const c::Wraps wraps = isC ? possibleWraps(slice, wrapsOf(slice), std::nullopt) : c::Wraps();
  const auto under = [&](c::Limits limits) -> std::optional<Bound> {
    const c::FlowGraph graph =
        isC ? withWraps(slice, wraps, limits)
            : withWraps({.graph = slice.graph, .types = slice.types, .limits = slice.limits}, {}, limits);
    upperbound::SolverOptions solver{question_.ranking, question_.refinement.disabled, false};
    solver.thrift = shareOfSearch;
    const auto bound =
        upperbound::analyse(assuming(systemOf(sliced(graph)), precondition_), question_.refinement, solver)
            .solution.bound;
    const Deadline none = Deadline::lifted();
    const auto plain = bound ? std::optional(withPlainLogarithms(*bound)) : std::nullopt;
    const bool isLimit =
        plain && isC && hasNumberOf(digitsOfLimit, *plain) &&
        (!wraps.empty() || any(slice.graph.actions, [](const c::Action& each) { return !each.chosen.empty(); }) ||
         !slice.graph.liveAtEntry().empty());
    return isLimit ? std::nullopt : plain;
  };
  if (!isC)
    return under(c::Limits::exact);
  const bool hasLimits =
      !slice.limits.empty() || any(slice.graph.actions, c::testsALimit) ||
      any(slice.types, [](const auto& type) { return type.bits <= c::mostNarrowBits && !type.mayBeBoolean; });
  const auto bound = under(c::Limits::few);
  return bound || !(hasLimits || !wraps.empty()) ? bound : under(c::Limits::narrow);
}

SliceSolver::Outcome SliceSolver::boundOf(const c::PlainGraph& slice, Work work) {
  std::string key = listingOf(slice.graph) + std::to_string(slice.graph.parameters.size());
  for (Var i = 0; i < slice.types.size(); ++i)
    key += (slice.types[i].isUnsigned ? "u" : "i") + std::to_string(slice.types[i].bits) +
           (slice.limits.contains(i) ? "l" : "");
  for (const c::Site& site : slice.sites)
    key += " " + std::to_string(site.action) + " " + site.low.toString() + " " + site.high.toString();
  if (!known_.contains(key)) {
    const Allowance allowance(work);
    known_[key] = {inTime([&] { return solved(slice); }).value_or(std::nullopt), allowance.isSpent()};
  }
  // The solver keeps quiet about the time limit.
  if (Deadline::secondsLeft() == 0)
    throw Timeout();
  return known_[key];
}

} // namespace phasebound::driver
