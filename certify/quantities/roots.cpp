// A test that is a polynomial in the number of iterations has its differences as phases. Their fuel is filled with a
// root of the claim, rounded down, and a few more iterations.
#include "certify/quantities/fuel.hpp"
#include "core/support/effort.hpp"

#include <set>

namespace phasebound::certify {
namespace {

constexpr std::size_t mostDifferences = 4;
constexpr int mostExtraIterations = 8;

class RootFuel : public Fuel {
public:
  using Fuel::Fuel;

  /// False unless each call that enters comes from the start, and one of the roots suffices for it.
  bool chooseRoots(Leaves& leaves, const std::vector<Quantity>& claimed) {
    for (auto& [edge, leaf] : leaves) {
      for (std::size_t call = 0; call < leaf.targets.size(); ++call) {
        if (!functions.contains(leaf.targets[call]) || moveOn(leaf, call) != Move::entered)
          continue;
        if (leaf.source != 0 || leaf.targets.size() > 1 || !chooseRoot(leaf, claimed))
          return false;
      }
    }
    return true;
  }

  [[nodiscard]] Setting settingOn(const Leaf& leaf, std::size_t /*call*/) const override {
    return {shiftOn(leaf), {{1, fillings_.at(&leaf).first}}};
  }

  void proveMove(Leaf& /*leaf*/, std::size_t /*call*/, const Polynomial& goal, Prover& prover) const override {
    prover.combine(goal);
  }

private:
  [[nodiscard]] Rational shiftOn(const Leaf& leaf) const override { return fillings_.at(&leaf).second; }

  bool chooseRoot(const Leaf& leaf, const std::vector<Quantity>& claimed) {
    for (int shift = 0; shift <= mostExtraIterations; ++shift) {
      for (const Quantity& root : claimed) {
        if (root.kind != Quantity::Kind::root)
          continue;
        fillings_[&leaf] = {root, shift};
        const auto trial = [&] {
          checker::Steps steps;
          Prover prover(leaf.terms, &steps);
          prover.assume(checker::factsOf(leaf.guard.constraints()));
          enter(leaf, Polynomial::variable(leaf.tree.count) + shift, functionsAfter(leaf, 0), prover);
          return true;
        };
        if (attempt(effort::trialOfRoot, trial))
          return true;
      }
    }
    return false;
  }

  void enter(const Leaf& leaf, const Polynomial& iterations, const std::vector<Polynomial>& phases,
             Prover& prover) const override {
    const Polynomial& root = fillings_.at(&leaf).first.term;
    const std::vector<Polynomial> facts = checker::floorFacts(root, iterations.dimension() - 1, leaf.terms);
    prover.write({.kind = StepKind::floor, .term = leaf.terms.text(root)});
    append(prover.context.facts, facts);
    prover.note(facts[2]);
    prover.have(iterations);
    prover.have(roomOf(iterations, phases), [&] { proveRoom(roomOf(iterations, phases), facts[1], prover); });
  }

  /// `above` is the fact that the next integer is above the root. It is of use once its steps are known.
  static void proveRoom(const Polynomial& room, const Polynomial& above, Prover& prover) {
    const Polynomial known = prover.context.resolved(above);
    if (const auto boundary = prover.boundaryIn(known))
      return prover.split(*boundary, [&](bool) { proveRoom(room, above, prover); });
    const Prover::Scope scope(prover);
    prover.have(known, [&] { prover.finish({{1, {prover.have(above)}}}); });
    prover.note(known);
    prover.prove(room);
  }

  /// For each leaf that enters, the root and the iterations beyond it.
  std::map<const Leaf*, std::pair<Quantity, Rational>> fillings_;
};

/// `tested` + 1 and its differences, the last first, if the next is a negative constant. They are divided by that.
std::pair<std::vector<Polynomial>, Rational> phasesOf(const Polynomial& tested, const std::vector<Polynomial>& update) {
  std::vector<Polynomial> phases{tested + 1};
  while (phases.size() <= mostDifferences && phases[0].dimension() <= update.size()) {
    const Polynomial next = phases[0].composed(update) - phases[0];
    if (!next.isConstant()) {
      phases.insert(phases.begin(), next);
      continue;
    }
    if (next.constant() >= 0 || phases.size() < 2)
      break;
    const Rational scale = -1 / next.constant();
    return {mapped(phases, [&](const Polynomial& phase) { return phase * scale; }), scale};
  }
  return {};
}

} // namespace

Meters rootsFor(const Versions& versions, Leaves& leaves, const std::vector<Quantity>& claimed, std::size_t slot,
                std::size_t slots) {
  Meters meters;
  std::set<Node> metered;
  for (const Edge& edge : versions.system.edges) {
    if (edge.calls.size() != 1 || edge.calls[0].target != edge.source)
      continue;
    for (const Polynomial& tested : checker::factsOf(edge.guard.constraints())) {
      if (slot + meters.size() == slots || metered.contains(edge.source))
        break;
      const auto [phases, least] = phasesOf(tested, updateAt(edge.source, versions));
      if (phases.empty())
        continue;
      auto meter = std::make_unique<RootFuel>(Counting{.functions = {{edge.source, phases}}}, versions,
                                              slot + meters.size(), least);
      if (meter->chooseRoots(leaves, claimed)) {
        metered.insert(edge.source);
        meters.push_back(std::move(meter));
      }
    }
  }
  return meters;
}

} // namespace phasebound::certify
