#include "frontend/c/parts/nesting.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/graph/dependencies.hpp"

namespace phasebound::frontend::c {
namespace {

class Decomposition {
public:
  Decomposition(const PlainGraph& plain, Nesting& result)
      : plain_(plain), actions_(plain.graph.actions), result_(result) {
    for (std::size_t loop = 0; loop < plain.loops.size(); ++loop)
      for (const std::size_t action : plain.loops[loop].iterations)
        loopOf_[action] = loop;
  }

  /// Adds `nest` after those inside it, and gives its position.
  std::size_t add(Nest nest, bool isWhole) {
    spend(4 * nest.nodes.size());
    if (!isWhole)
      chooseLoops(nest);
    if (isWhole || !nest.loops.empty())
      split(nest);
    const std::size_t position = result_.nests.size();
    for (const Node node : nest.parts.empty() ? nest.nodes : std::vector<Node>())
      result_.innermost[node] = position;
    for (const Nest::Part& part : nest.parts) {
      if (part.nest)
        result_.nests[*part.nest].enclosing = position;
      else
        result_.innermost[part.node] = position;
    }
    result_.nests.push_back(std::move(nest));
    return position;
  }

private:
  [[nodiscard]] bool liesIn(const Nest& nest, std::size_t action) const {
    return !result_.isIteration[action] && nest.contains(actions_[action].source) &&
           nest.contains(actions_[action].target);
  }

  void chooseLoops(Nest& nest) {
    const auto isInside = [&](std::size_t action) { return liesIn(nest, action); };
    std::vector<std::size_t> candidates;
    for (const Node node : nest.nodes)
      for (const std::size_t action : result_.outgoing[node])
        if (const auto loop = loopOf_.find(action);
            loop != loopOf_.end() && isInside(action) && !any(plain_.loops[loop->second].reaches, isInside))
          candidates.push_back(loop->second);
    if (candidates.empty())
      return;
    sortUnique(candidates);
    // A jump may enter the loop of a label without passing the label, so a loop around it has to come first.
    const LoopMarks& first = plain_.loops[std::ranges::min(
        candidates, {}, [&](std::size_t loop) { return plain_.loops[loop].symbol.kind == Symbol::Kind::jump; })];
    nest.loops = filtered(candidates, [&](std::size_t loop) {
      return &plain_.loops[loop] == &first ||
             (first.symbol.kind == Symbol::Kind::callback && plain_.loops[loop].reaches == first.reaches);
    });
    for (const std::size_t loop : nest.loops)
      for (const std::size_t action : filtered(plain_.loops[loop].iterations, isInside)) {
        result_.isIteration[action] = true;
        nest.iterations[action] = loop;
      }
  }

  void split(Nest& nest) {
    Graph inner(nest.nodes.size());
    for (Node i = 0; i < inner.size(); ++i)
      for (const std::size_t action : result_.outgoing[nest.nodes[i]])
        if (liesIn(nest, action))
          inner.addArc(
              i, static_cast<Node>(std::ranges::lower_bound(nest.nodes, actions_[action].target) - nest.nodes.begin()));
    const Components components = inner.components();
    for (std::size_t i = 0; i < components.members.size(); ++i) {
      std::vector<Node> members = mapped(components.members[i], [&](Node member) { return nest.nodes[member]; });
      std::ranges::sort(members);
      nest.parts.push_back({members[0]});
      if (components.cyclic[i])
        nest.parts.back().nest = add({std::move(members)}, false);
    }
  }

  const PlainGraph& plain_;
  const std::vector<Action>& actions_;
  Nesting& result_;
  std::map<std::size_t, std::size_t> loopOf_;
};

void findRecursions(const std::vector<Action>& actions, const Graph& control, Nesting& nesting) {
  std::vector<Node> entries{0};
  std::vector<std::vector<Node>> bodies;
  std::vector<std::tuple<Node, Node, std::size_t>> calls;
  for (Node caller = 0; caller < entries.size(); ++caller) {
    spend(control.size() / 4);
    for (const Node node : bodies.emplace_back(control.search({entries[caller]}).order)) {
      for (const std::size_t action : nesting.outgoing[node]) {
        if (const auto& call = actions[action].call) {
          appendNew(entries, call->first);
          calls.emplace_back(caller, positionOf(entries, call->first).value_or(0), action);
        }
      }
    }
  }
  Graph graph(entries.size());
  for (const auto& [caller, callee, action] : calls)
    graph.addArc(caller, callee);
  const Components components = graph.components();
  for (const auto& [caller, callee, action] : calls)
    if (components.of[caller] == components.of[callee])
      nesting.recursiveCalls.insert(action);
  for (std::size_t i = 0; i < components.members.size(); ++i) {
    if (!components.cyclic[i])
      continue;
    Recursion& recursion = nesting.recursions.emplace_back();
    for (const Node member : components.members[i]) {
      recursion.entries.push_back(entries[member]);
      append(recursion.nodes, bodies[member]);
      nesting.recursionOf[entries[member]] = nesting.recursions.size() - 1;
    }
    sortUnique(recursion.entries);
    sortUnique(recursion.nodes);
  }
}

} // namespace

Nesting::Nesting(const PlainGraph& plain)
    : outgoing(plain.graph.nodes.size()), incoming(outgoing.size()), innermost(outgoing.size()),
      isIteration(plain.graph.actions.size()) {
  const std::vector<Action>& actions = plain.graph.actions;
  const std::vector<bool> isReached = controlOf(plain.graph).search({0}).reached;
  Graph control(outgoing.size());
  for (std::size_t i = 0; i < actions.size(); ++i) {
    if (!isReached[actions[i].source])
      continue;
    outgoing[actions[i].source].push_back(i);
    incoming[actions[i].target].push_back(i);
    control.addArc(actions[i].source, actions[i].target);
  }
  Decomposition(plain, *this)
      .add({filtered(indices(outgoing.size()), [&](Node node) -> bool { return isReached[node]; })}, true);
  findRecursions(actions, control, *this);
}

bool Nesting::enters(std::size_t nest, Node source, std::size_t action) const {
  for (auto each = nests[nest].enclosing; each && isIteration[action]; each = nests[*each].enclosing)
    if (nests[*each].iterations.contains(action))
      return true;
  return !nests[nest].contains(source);
}

} // namespace phasebound::frontend::c
