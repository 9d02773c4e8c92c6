#include "core/flow/fixpoint.hpp"

#include "core/polyhedra/join.hpp"
#include "core/polyhedra/projection.hpp"
#include "core/support/containers.hpp"
#include "core/support/effort.hpp"

#include <set>

namespace phasebound::core {
namespace {

constexpr std::size_t joinsBeforeWidening = 1;
constexpr std::size_t mostWidenings = 6;
constexpr std::size_t mostRestarts = 4;
constexpr std::size_t narrowingIterations = 2;
constexpr std::size_t mostThresholds = 60;

class Fixpoint {
public:
  explicit Fixpoint(const Flow& flow)
      : flow_(flow), values_(flow.nodeCount, Conjunction::contradiction()), images_(flow.steps.size()),
        incoming_(flow.nodeCount), outgoing_(flow.nodeCount), rank_(flow.nodeCount) {
    for (std::size_t i = 0; i < flow.steps.size(); ++i) {
      incoming_[flow.steps[i].target].push_back(i);
      outgoing_[flow.steps[i].source].push_back(i);
    }
  }

  std::vector<Conjunction> solve() && {
    const Graph graph = graphOf(flow_.steps, flow_.nodeCount);
    search_ = graph.search({flow_.entry});
    components_ = graph.components();
    for (std::size_t i = 0; i < search_.order.size(); ++i)
      rank_[search_.order[i]] = i;
    for (std::vector<Node> members : components_.members) {
      if (!search_.reached[members[0]])
        continue;
      std::ranges::sort(members, {}, [&](Node node) { return rank_[node]; });
      solveComponent(members);
    }
    return std::move(values_);
  }

private:
  struct Head {
    Conjunction fromAbove = Conjunction::contradiction();
    std::size_t iterations = 0;
    std::size_t restarts = 0;
    std::vector<LinearConstraint> thresholds;
  };

  void solveComponent(const std::vector<Node>& members) {
    Work work = effort::invariantsOfComponent;
    for (const Node node : members)
      work += effort::invariantsPerStep * incoming_[node].size();
    for (const Domain domain : {Domain::polyhedra, Domain::directions, Domain::constraints}) {
      domain_ = domain;
      if (attempt(work, [&] { return iterate(members); }))
        return;
    }
    for (const Node node : members)
      assign(node, {});
  }

  bool iterate(const std::vector<Node>& members) {
    if (!components_.cyclic[components_.of[members[0]]]) {
      assign(members[0], inflow(members[0], false));
      return true;
    }
    std::map<Node, Head> heads;
    std::set<std::size_t> pending;
    for (const Node node : members) {
      assign(node, Conjunction::contradiction());
      pending.insert(rank_[node]);
      if (search_.isLoopHead[node])
        heads[node].thresholds = thresholdsAt(node);
    }
    while (!pending.empty()) {
      const Node node = search_.order[pending.extract(pending.begin()).value()];
      Conjunction value = search_.isLoopHead[node] ? widened(node, heads[node]) : inflow(node, false);
      if (!assign(node, std::move(value)))
        continue;
      for (const std::size_t step : outgoing_[node])
        if (const Node next = flow_.steps[step].target; components_.of[next] == components_.of[node])
          pending.insert(rank_[next]);
    }
    narrow(members);
    return true;
  }

  /// Only what comes around a back edge is widened. What comes from above is joined, so that an inner loop keeps
  /// what its outer loop knows.
  Conjunction widened(Node node, Head& head) {
    const Conjunction& old = values_[node];
    if (all(incoming_[node], [&](std::size_t step) { return Simplex(imageOf(step)).entails(old); }) && !old.isFalse())
      return old;
    Conjunction fromAbove = inflow(node, false);
    if (fromAbove != head.fromAbove && !Simplex(fromAbove).entails(old) && head.restarts < mostRestarts) {
      ++head.restarts;
      head.iterations = 0;
    }
    head.fromAbove = fromAbove;
    Conjunction next = join(old, join(fromAbove, inflow(node, true), domain_), domain_);
    if (old.isFalse() || head.iterations++ < joinsBeforeWidening)
      return next;
    if (head.iterations > mostWidenings)
      return entailedPart(next, old.inequalities());
    return widen(old, next, head.thresholds, domain_);
  }

  void narrow(const std::vector<Node>& members) {
    bool changed = true;
    for (std::size_t iteration = 0; iteration < narrowingIterations && changed; ++iteration) {
      changed = false;
      for (const Node node : members) {
        const Conjunction next = join(inflow(node, false), inflow(node, true), domain_);
        if (!Simplex(values_[node]).entails(next))
          changed = assign(node, minimized(values_[node] & next)) || changed;
      }
    }
  }

  /// The join of what the back edges bring, or of what the other edges bring.
  Conjunction inflow(Node node, bool backEdges) {
    Conjunction result = node == flow_.entry && !backEdges ? minimized(flow_.initial) : Conjunction::contradiction();
    for (const std::size_t step : incoming_[node])
      if ((rank_[flow_.steps[step].source] >= rank_[node]) == backEdges && !result.isTrue())
        result = join(result, imageOf(step), domain_);
    return result;
  }

  const Conjunction& imageOf(std::size_t index) {
    auto& cached = images_[index];
    if (!cached) {
      const Step& step = flow_.steps[index];
      const Conjunction before = values_[step.source] & step.guard;
      cached = before.isFalse() || !isSatisfiable(before) ? Conjunction::contradiction() : image(before, step.updates);
    }
    return *cached;
  }

  bool assign(Node node, Conjunction value) {
    if (value == values_[node])
      return false;
    values_[node] = std::move(value);
    for (const std::size_t step : outgoing_[node])
      images_[step].reset();
    return true;
  }

  /// What the edges into the head ensure on their own, and what the edges out of it ask for.
  [[nodiscard]] std::vector<LinearConstraint> thresholdsAt(Node head) const {
    std::vector<LinearConstraint> result;
    if (const auto given = flow_.thresholds.find(head); given != flow_.thresholds.end())
      result = given->second;
    const auto offer = [&](const LinearConstraint& constraint) {
      if (result.size() < mostThresholds && !constraint.expr().isConstant())
        appendNew(result, constraint);
    };
    for (const std::size_t index : incoming_[head])
      for (const LinearConstraint& c : image(flow_.steps[index].guard, flow_.steps[index].updates).inequalities())
        offer(c);
    for (const std::size_t index : outgoing_[head]) {
      for (const LinearConstraint& c : flow_.steps[index].guard.inequalities()) {
        if (c.expr().dimension() <= flow_.steps[index].arity) {
          offer(c);
          offer(c.with(c.expr() + 1));
        }
      }
    }
    return result;
  }

  const Flow& flow_;
  std::vector<Conjunction> values_;
  std::vector<std::optional<Conjunction>> images_;
  std::vector<StepSet> incoming_;
  std::vector<StepSet> outgoing_;
  std::vector<std::size_t> rank_;
  DepthFirstSearch search_;
  Components components_;
  Domain domain_ = Domain::polyhedra;
};

} // namespace

std::vector<Conjunction> invariantsOf(const Flow& flow) {
  return Fixpoint(flow).solve();
}

} // namespace phasebound::core
