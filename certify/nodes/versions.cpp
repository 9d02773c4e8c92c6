#include "certify/nodes/versions.hpp"

#include "cfr/invariants.hpp"
#include "core/polyhedra/projection.hpp"
#include "frontend/linear_view.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostVersions = 24;
constexpr std::size_t mostStateSets = 2000;

} // namespace

Versions::Versions(const Skeleton& own)
    : skeleton(own), system(own.system), shapes(indices(own.shapes.size())), invariants(own.invariants) {
  invariants.resize(shapes.size());
  own.invariants.empty() ? addInvariants() : strengthen();
}

Versions::Versions(const Versions& other, const Skeleton& wider)
    : skeleton(wider), system(other.system), shapes(other.shapes), invariants(other.invariants),
      edgeOfLeaf_(other.edgeOfLeaf_) {}

void Versions::addInvariants() {
  const std::vector<Conjunction> found = cfr::invariantsOf(system);
  for (std::size_t i = 0; i < found.size(); ++i)
    invariants[i] = invariants[i].isTrue() ? found[i] : minimized(invariants[i] & found[i]);
  strengthen();
}

void Versions::strengthen() {
  for (Edge& edge : std::exchange(system.edges, {})) {
    const Conjunction& invariant = invariants[edge.source];
    const bool leadsNowhere = any(edge.calls, [&](const Call& call) { return invariants[call.target].isFalse(); });
    if (auto kept = leadsNowhere ? std::nullopt : cfr::strengthened(std::move(edge), invariant)) {
      edgeOfLeaf_[{kept->source, kept->lines[0]}] = system.edges.size();
      system.edges.push_back(std::move(*kept));
    }
  }
}

Versions Versions::evaluated(const cfr::Heuristics& heuristics) const {
  const cfr::Properties properties(system, heuristics, LocationSet(shapes.size(), true));
  Versions result = specialised(
      [&](LocationId target, const Conjunction& arrival) {
        return properties.abstracts(target) ? properties.conjunction(target, properties.abstract(target, arrival))
                                            : arrival;
      },
      mostVersions);
  result.addInvariants();
  return result;
}

Versions Versions::unfolded() const {
  Versions result = specialised(
      [](LocationId, const Conjunction& arrival) {
        std::vector<LinearConstraint> constraints = arrival.constraints();
        std::ranges::sort(constraints);
        return Conjunction(constraints);
      },
      mostStateSets);
  if (contains(result.system.graph().components().cyclic, true))
    throw Unproved();
  result.strengthen();
  return result;
}

Versions Versions::specialised(const Abstraction& abstraction, std::size_t mostOfOne) const {
  const auto outgoing = system.outgoing();
  Versions result(skeleton, {.entry = LocationId(0)});
  std::vector<std::pair<LocationId, Conjunction>> contexts;
  std::map<std::pair<LocationId, Conjunction>, LocationId> known;
  std::vector<std::size_t> counts(shapes.size());
  const auto versionOf = [&](LocationId location, const Conjunction& wanted) {
    const bool isFull = counts[location] >= mostOfOne && !known.contains({location, wanted});
    const auto context = std::pair(location, isFull ? Conjunction() : wanted);
    spend(20);
    if (known.try_emplace(context, contexts.size()).second) {
      ++counts[location];
      contexts.push_back(context);
      result.system.addLocation("n" + std::to_string(result.shapes.size()), system.locations[location].parameters);
      result.shapes.push_back(shapes[location]);
      result.invariants.push_back(invariants[location] & context.second);
    }
    return known.at(context);
  };
  for (LocationId version = versionOf(system.entry, {}); version < contexts.size(); version = LocationId(version + 1)) {
    const auto [location, context] = contexts[version];
    for (const std::size_t index : outgoing[location]) {
      auto edge = cfr::strengthened(system.edges[index], context);
      if (!edge)
        continue;
      const LinearEdge view(*edge);
      const auto arrivals = mapped(view.arguments, [&](const auto& arguments) { return image(view.guard, arguments); });
      if (any(arrivals, &Conjunction::isFalse))
        continue;
      for (std::size_t i = 0; i < arrivals.size(); ++i) {
        LocationId& target = edge->calls[i].target;
        target = versionOf(target, abstraction(target, arrivals[i]));
      }
      edge->source = version;
      result.system.edges.push_back(std::move(*edge));
    }
  }
  return result;
}

std::vector<Polynomial> Versions::factsAt(Node version) const {
  return checker::factsOf(Guard(invariants[version].renamed(shapeOf(version).parameters)).constraints());
}

std::vector<Polynomial> Versions::ghostFactsAt(Node version) const {
  return ghostFacts.contains(version) ? ghostFacts.at(version) : std::vector<Polynomial>();
}

void Versions::walk(Node version, Prover& prover, const AtLeaf& atLeaf, const std::function<void()>& first) const {
  const Prover::Scope scope(prover);
  prover.assume(factsAt(version));
  append(prover.context.facts, ghostFactsAt(version));
  for (const Tree& tree : shapeOf(version).trees)
    walk(tree, version, prover, atLeaf, first);
}

void Versions::walk(const Tree& tree, Node version, Prover& prover, const AtLeaf& atLeaf,
                    const std::function<void()>& first) const {
  const Prover::Scope scope(prover);
  prover.assume(tree.facts);
  const auto edge = tree.leaf ? edgeOfLeaf_.find({version, *tree.leaf}) : edgeOfLeaf_.end();
  if (!prover.isPossible() || (tree.branches.empty() && edge == edgeOfLeaf_.end()))
    return prover.dismiss();
  if (first)
    first();
  if (tree.branches.empty())
    return atLeaf(tree, edge->second);
  if (tree.step.kind == StepKind::split)
    return prover.split(tree.boundary,
                        [&](bool side) { walk(tree.branches[side ? 0 : 1], version, prover, atLeaf, {}); });
  prover.write(tree.step);
  for (const Tree& branch : tree.branches)
    walk(branch, version, prover, atLeaf, {});
}

void Versions::writeFold(const Fold& fold, Node target, std::size_t rank, Prover& prover) const {
  checker::Terms& terms = prover.context.terms;
  checker::Step step{.kind = StepKind::fold, .target = target - 1, .position = rank};
  if (!fold.isPlain)
    step.values = mapped(fold.values, [&](const Polynomial& value) { return terms.text(value); });
  prover.write(std::move(step));
  for (const Polynomial& fact : factsAt(target))
    prover.prove(fact.composed(fold.values));
  for (const Polynomial& fact : ghostFactsAt(target))
    prover.combine(fact.composed(fold.values));
}

checker::Proof Versions::blankProof(checker::Terms& terms) const {
  const auto text = [&](const Polynomial& term) { return terms.text(term); };
  checker::Proof proof{.summaries = skeleton.summaryProofs};
  for (Node version = 1; version < shapes.size(); ++version) {
    const Shape& shape = shapeOf(version);
    const auto calls = mapped(shape.calls, [&](const Call& call) {
      const bool isPlain = call.arguments == identity(shape.variables);
      return checker::NodeCall{call.target, isPlain ? std::nullopt : std::optional(mapped(call.arguments, text))};
    });
    proof.nodes.push_back({shape.variables, calls, mapped(factsAt(version), text)});
    append(proof.nodes.back().invariant, mapped(ghostFactsAt(version), text));
  }
  return proof;
}

} // namespace phasebound::certify
