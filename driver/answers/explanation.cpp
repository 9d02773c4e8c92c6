#include "driver/answers/explanation.hpp"

#include "cfr/invariants.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/polyhedra/simplex.hpp"
#include "core/support/effort.hpp"
#include "core/support/names.hpp"
#include "driver/question.hpp"
#include "frontend/c/execution/execution.hpp"
#include "frontend/listing.hpp"
#include "upperbound/procedure/inference.hpp"
#include "upperbound/sums/cells.hpp"
#include "upperbound/sums/elimination.hpp"
#include "upperbound/sums/unfolding.hpp"

#include <regex>

namespace phasebound::driver {

using namespace frontend;
using upperbound::Derivation;
using upperbound::Inference;

namespace {

/// "i < n" rather than "n >= i + 1".
std::string comparisonText(const Constraint& constraint, const Names& names) {
  if (constraint.isEquality || constraint.expr.constant() != -1)
    return constraint.toString(names);
  const auto [greater, smaller] = Constraint{constraint.expr + 1}.sides();
  return smaller == 0 ? greater.toString(names) + " > 0" : smaller.toString(names) + " < " + greater.toString(names);
}

TransitionSystem withDistinctNames(TransitionSystem system) {
  UniqueNames names;
  for (Location& location : system.locations)
    location.name = names.take(location.name);
  return system;
}

class Narrator {
public:
  Narrator(const TransitionSystem& system, bool isC)
      : system_(system), isC_(isC), components_(system.graph().components()),
        invariants_(attempt(effort::explanation, [&] {
                      return cfr::invariantsOf(system);
                    }).value_or(std::vector<Conjunction>(system.locations.size()))) {}

  [[nodiscard]] Reason reasonOf(const Derivation& derivation) const {
    const Inference& inference = *derivation.inference;
    Reason reason{.technique = derivation.technique};
    if (inference.rule == upperbound::sums::unfoldingName) {
      reason.subject = "all paths";
      reason.facts.emplace_back("highest cost", derivation.bound);
      return reason;
    }
    const Node header = headerOf(inference);
    const std::string condition = conditionOf(inference, header);
    reason.subject = loopAt(header, derivation) + (condition.empty() ? "" : ", while " + condition);
    if (inference.sum) {
      const Names& names = system_.locations[header].parameters;
      const std::string pieces = toString(withoutWhatHolds(inference.sum->total, inference, header), names);
      reason.facts = {{"each iteration", toString(withoutWhatHolds(inference.sum->each, inference, header), names)},
                      {"all iterations", pieces.size() < derivation.bound.size() ? pieces : derivation.bound}};
    } else {
      addVisits(derivation, reason);
    }
    Names functions;
    for (std::size_t i = 0; i < inference.functions.size(); ++i)
      appendNew(functions,
                derivation.functions[i].text +
                    (inference.functions[i].first == header ? "" : " " + placeOf(inference.functions[i].first)));
    for (const Derivation::Function& function : derivation.functions)
      if (inference.functions.empty())
        appendNew(functions, function.text);
    for (const std::string& function : functions)
      reason.facts.emplace_back("measured by", function);
    if (inference.sum)
      return reason;
    for (const auto& [lines, amount] : derivation.increases)
      reason.facts.emplace_back("gains",
                                amount + (lines.empty() ? " at the start" : " each time from " + linesToString(lines)));
    if (const auto& rules = derivation.sizeTechniques; !rules.empty())
      reason.facts.emplace_back("sizes by", joined({rules.begin(), rules.end()}, ", "));
    return reason;
  }

private:
  /// The line that the C front end put into the name of a location, and whether a loop starts there.
  [[nodiscard]] std::optional<std::pair<bool, std::size_t>> lineOf(Node node) const {
    static const std::regex pattern(R"((loop|line|callbacks)_(\d{1,9})(_\d+)?)");
    std::smatch parts;
    if (!isC_ || !std::regex_match(system_.locations[node].origin, parts, pattern))
      return std::nullopt;
    return std::pair(parts[1] != "line", std::stoul(parts[2]));
  }

  [[nodiscard]] std::string placeOf(Node node) const {
    const auto line = lineOf(node);
    return line ? "on line " + std::to_string(line->second) : "at " + system_.locations[node].origin;
  }

  [[nodiscard]] std::string loopAt(Node header, const Derivation& derivation) const {
    if (lineOf(header).value_or(std::pair(false, 0)).first)
      return "the loop " + placeOf(header);
    const std::string lines = " (" + linesToString(derivation.lines()) + ")";
    if (!isC_)
      return "the loop " + placeOf(header) + lines;
    const bool isRecursion = any(derivation.inference->counted,
                                 [&](const auto& counted) { return system_.edges[counted.equation].calls.size() > 1; });
    return (isRecursion ? "the recursion on " : "the cycle on ") + linesToString(derivation.lines());
  }

  /// Of the ends of the counted edges, the one that a run meets first.
  [[nodiscard]] Node headerOf(const Inference& inference) const {
    if (inference.sum)
      return inference.scope;
    std::vector<Node> ends;
    for (const auto& counted : inference.counted) {
      const Edge& edge = system_.edges[counted.equation];
      ends.push_back(edge.source);
      for (const Call& call : edge.calls)
        if (components_.of[call.target] == components_.of[edge.source])
          ends.push_back(call.target);
    }
    const std::vector<Node> order = system_.graph().search({system_.entry}).order;
    return std::ranges::min(ends, {}, [&](Node node) {
      return std::pair(isC_ && !lineOf(node).value_or(std::pair(true, 0)).first, positionOf(order, node));
    });
  }

  /// What the counted edges from `header` have in common, or without any, those that stay in its loop.
  [[nodiscard]] Guard guardOf(const Inference& inference, Node header) const {
    auto edges = filtered(mapped(inference.counted, &Inference::Counted::equation),
                          [&](std::size_t edge) { return system_.edges[edge].source == header; });
    const auto staysInLoop = [&](std::size_t index) {
      const Edge& edge = system_.edges[index];
      return edge.source == header &&
             any(edge.calls, [&](const Call& call) { return components_.of[call.target] == components_.of[header]; });
    };
    edges = filtered(any(edges, staysInLoop) ? edges : indices(system_.edges.size()), staysInLoop);
    std::optional<Guard> shared;
    for (const std::size_t index : edges) {
      const Guard guard = upperbound::sums::projected(system_.edges[index].guard, system_.edges[index].arity);
      shared = shared ? upperbound::sums::sharedPart(*shared, guard) : guard;
    }
    return shared.value_or(Guard());
  }

  /// Without what holds at every version of the header, which is no condition of a phase.
  [[nodiscard]] std::string conditionOf(const Inference& inference, Node header) const {
    const Location& location = system_.locations[header];
    Names texts;
    const Guard guard = guardOf(inference, header);
    for (const Constraint& constraint : guard.constraints()) {
      const bool isInvariant = constraint.expr.isLinear() && all(indices(invariants_.size()), [&](Node node) {
                                 const Location& other = system_.locations[node];
                                 return other.origin != location.origin || other.parameters != location.parameters ||
                                        Simplex(invariants_[node]).entails(Guard({constraint}).linear());
                               });
      if (!isInvariant)
        texts.push_back(comparisonText(constraint, location.parameters));
    }
    return joined(texts, " && ");
  }

  [[nodiscard]] upperbound::sums::Cost withoutWhatHolds(upperbound::sums::Cost cost, const Inference& inference,
                                                        Node header) const {
    const Guard guard = guardOf(inference, header);
    Simplex known(guard.linear() & invariants_[header]);
    for (auto& piece : cost)
      piece.domain = Guard(filtered(piece.domain.constraints(), [&](const Constraint& constraint) {
        return constraint.expr.isLinear() ? !known.entails(Guard({constraint}).linear())
                                          : !contains(guard.nonLinear(), constraint);
      }));
    return cost;
  }

  static void addVisits(const Derivation& derivation, Reason& reason) {
    Names weights;
    for (const auto& counted : derivation.counted)
      appendNew(weights, counted.weight.toString());
    reason.facts.emplace_back("visit bound",
                              derivation.bound +
                                  (weights == Names{"1"} ? "" : ", of which a visit takes " + joined(weights, " or ")));
    reason.facts.emplace_back("counts", linesToString(derivation.lines()));
  }

  const TransitionSystem& system_;
  bool isC_;
  Components components_;
  std::vector<Conjunction> invariants_;
};

} // namespace

Names equationsOf(const upperbound::Analysis& analysis) {
  return filtered(split(listingOf(withDistinctNames(analysis.system)), '\n'),
                  [](const std::string& line) { return !line.empty(); });
}

std::vector<Phase> phasesOf(const upperbound::Analysis& analysis) {
  const TransitionSystem system = withDistinctNames(analysis.system);
  if (analysis.refinements.empty() || system.locations.empty())
    return {};
  const Components components = system.graph().components();
  std::map<std::string, std::vector<Node>> versions;
  for (const Node node : system.graph().search({system.entry}).order)
    if (components.cyclic[components.of[node]])
      versions[system.locations[node].origin].push_back(node);
  // What the edges that stay in its loop have in common.
  const auto guardAt = [&](Node node) {
    std::optional<Guard> shared;
    for (const Edge& edge : system.edges) {
      if (edge.source != node ||
          !any(edge.calls, [&](const Call& call) { return components.of[call.target] == components.of[node]; }))
        continue;
      const Guard guard = upperbound::sums::projected(edge.guard, edge.arity);
      shared = shared ? upperbound::sums::sharedPart(*shared, guard) : guard;
    }
    const Guard known = shared.value_or(Guard());
    return mapped(known.constraints(),
                  [&](const Constraint& each) { return comparisonText(each, system.locations[node].parameters); });
  };
  std::vector<Phase> phases;
  for (const auto& [origin, nodes] : versions) {
    const auto guards = mapped(nodes, guardAt);
    for (std::size_t i = 0; nodes.size() > 1 && i < nodes.size(); ++i) {
      const Names own = filtered(guards[i], [&](const std::string& text) {
        return !all(guards, [&](const Names& other) { return contains(other, text); });
      });
      phases.push_back({origin, system.locations[nodes[i]].name, own.empty() ? "true" : joined(own, " && ")});
    }
  }
  return phases;
}

std::vector<Reason> reasonsOf(const upperbound::Analysis& analysis, bool isC) {
  std::vector<Reason> reasons;
  const std::vector<Derivation>& derivations = analysis.solution.derivations;
  if (!derivations.empty() &&
      contains(Names{c::executionName, partsName, callPathsName, potentialOfClaimName}, derivations[0].technique)) {
    reasons.push_back({.subject = "all runs", .technique = derivations[0].technique});
    reasons[0].facts.emplace_back("highest cost", derivations[0].bound);
  } else if (!derivations.empty()) {
    const Narrator narrator(analysis.system, isC);
    reasons = mapped(derivations, [&](const Derivation& each) { return narrator.reasonOf(each); });
  }
  if (analysis.partner)
    append(reasons, reasonsOf(*analysis.partner, isC));
  return reasons;
}

} // namespace phasebound::driver
