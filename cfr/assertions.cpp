#include "cfr/assertions.hpp"

#include "cfr/congruences.hpp"
#include "core/polyhedra/cover.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "core/support/names.hpp"

namespace phasebound::cfr {
namespace {

constexpr std::size_t usualIterations = 3;

bool follows(const Assertion& assertion, const Conjunction& known, std::size_t arity) {
  Linearizer linearizer(arity);
  const auto cases = mapped(assertion, [&](const Guard& guard) {
    Conjunction linear = guard.linear();
    for (const auto& [expr, isEquality] : guard.nonLinear())
      linear.add(isEquality ? LinearConstraint::zero(linearizer.linear(expr))
                            : LinearConstraint::nonNegative(linearizer.linear(expr)));
    return linear;
  });
  return covers(cases, linearizer.relaxed(known));
}

void addCase(std::vector<Conjunction>& cases, const Conjunction& next) {
  if (next.isFalse() || any(cases, [&](const Conjunction& known) { return Simplex(next).entails(known); }))
    return;
  std::erase_if(cases, [&](const Conjunction& known) { return Simplex(known).entails(next); });
  cases.push_back(next);
}

InvariantReport judged(const TransitionSystem& input, std::vector<std::vector<Conjunction>> invariants) {
  InvariantReport report{std::move(invariants)};
  for (std::size_t i = 0; i < input.locations.size(); ++i) {
    const Location& location = input.locations[i];
    report.proved.push_back(mapped(location.assertions, [&](const Assertion& assertion) {
      return all(report.invariants[i],
                 [&](const Conjunction& known) { return follows(assertion, known, location.parameters.size()); });
    }));
  }
  return report;
}

InvariantReport reportOn(const TransitionSystem& input, const TransitionSystem& refinement) {
  std::map<std::string, std::vector<Conjunction>> byOrigin;
  const std::vector<Conjunction> invariants = invariantsOf(refinement);
  for (std::size_t i = 0; i < invariants.size(); ++i)
    addCase(byOrigin[refinement.locations[i].origin], invariants[i]);
  return judged(input, mapped(input.locations, [&](const Location& location) { return byOrigin[location.origin]; }));
}

void refineUntilProved(const TransitionSystem& input, Options options, InvariantReport& best) {
  for (const bool finely : {false, true}) {
    if (finely)
      options.evaluation.heuristics.insert({Heuristic::h, Heuristic::hv, Heuristic::c, Heuristic::cv, Heuristic::dh});
    (void)attempt(effort::provingAssertions, [&] {
      TransitionSystem system = input;
      for (std::size_t i = 0; i < options.iterations.value_or(usualIterations) && best.unprovedCount() > 0; ++i) {
        system = refinedAt(std::move(system), allOrigins(input), options);
        if (!options.disabled.contains("congruences"))
          system = withCongruences(std::move(system));
        if (InvariantReport report = reportOn(input, system); report.unprovedCount() < best.unprovedCount())
          best = std::move(report);
      }
      return true;
    });
  }
}

} // namespace

std::size_t InvariantReport::unprovedCount() const {
  std::size_t count = 0;
  for (const std::vector<bool>& verdicts : proved)
    count += static_cast<std::size_t>(std::ranges::count(verdicts, false));
  return count;
}

InvariantReport reportInvariants(const TransitionSystem& system, const Options& given) {
  // Each location must be its own origin, and must survive.
  TransitionSystem input = system;
  UniqueNames unique;
  for (Location& location : input.locations)
    location.origin = location.name = unique.take(location.name);
  Options options = given;
  options.evaluation.unfolds = false;

  InvariantReport best{
      mapped(input.locations, [](const Location&) { return std::vector<Conjunction>(1); }),
      mapped(input.locations, [](const Location& location) { return std::vector<bool>(location.assertions.size()); })};
  try {
    best = reportOn(input, input);
    if (options.schemes.any() &&
        any(input.locations, [](const Location& location) { return !location.assertions.empty(); })) {
      if (options.schemes.automatic) {
        refineUntilProved(input, options, best);
        return best;
      }
      options.schemes.before = true;
    }
    if (auto report = attempt(effort::provingAssertions, [&] { return reportOn(input, refined(input, options)); });
        report && report->unprovedCount() <= best.unprovedCount())
      best = std::move(*report);
  } catch (const Timeout&) {
    best.timedOut = true;
  }
  return best;
}

} // namespace phasebound::cfr
