#include "frontend/c/parts/slices.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/graph/dependencies.hpp"

namespace phasebound::frontend::c {

/// The nodes of the copy come after those of the program, and one end after these.
class Slicing::Builder {
public:
  struct Arc {
    std::size_t action = 0;
    Node source = 0;
    Node target = 0;
    /// Whether it goes into the procedure that its action calls, and not past it.
    bool isJump = false;
    /// Whether its guard is needed, whatever that is about.
    bool isForced = false;
    /// The node of the copy that it calls.
    std::optional<Node> callee;
    Polynomial cost;
  };

  Builder(const Slicing& whole, Breadth breadth)
      : whole_(whole), nesting_(whole.nesting_), actions_(whole.plain_.graph.actions),
        isWide_(breadth == Breadth::wide), size_(whole.plain_.graph.nodes.size()) {}

  [[nodiscard]] Node copyOf(Node node) const { return size_ + node; }
  [[nodiscard]] Node end() const { return 2 * size_; }

  void add(Arc arc) {
    open_.insert(arc.target);
    live_[arc.target];
    own_[arc.target].push_back(std::move(arc));
  }

  /// Copies the actions of `nodes`. One that leaves them goes to the end.
  void copy(const std::vector<Node>& nodes, bool isLoop, const std::function<bool(std::size_t)>& isCounted) {
    const auto isInside = [&](Node node) { return std::ranges::binary_search(nodes, node); };
    std::vector<std::size_t> inner;
    for (const Node node : nodes)
      append(inner, nesting_.outgoing[node]);
    spend(whole_.plain_.types.size() / 2);
    const std::vector<bool> moves = movingVariables(dependenciesOf(whole_.plain_.graph, inner));
    for (const std::size_t index : inner) {
      const Action& action = actions_[index];
      const bool mayEnd = !isLoop || any(nesting_.outgoing[action.source],
                                         [&](std::size_t each) { return !isInside(actions_[each].target); });
      Arc arc{.action = index,
              .source = copyOf(action.source),
              .target = isInside(action.target) ? copyOf(action.target) : end(),
              .isForced =
                  isWide_ || (mayEnd && any(variablesIn(action.guard), [&](Var each) -> bool { return moves[each]; })),
              .cost = isCounted(index) ? 1 : 0};
      if (descends && nesting_.recursiveCalls.contains(index))
        add({.action = index, .source = arc.source, .target = copyOf(action.call.value().first), .isJump = true});
      else if (!isLoop && nesting_.recursiveCalls.contains(index))
        callsOf_[arc.callee.emplace(copyOf(action.call.value().first))].push_back(arc.target);
      add(std::move(arc));
    }
  }

  Slice finish(bool isTotal) && {
    while (!open_.empty()) {
      const Node node = open_.extract(std::prev(open_.end())).value();
      for (const Arc& arc : arcsInto(node))
        propagate(arc);
    }
    std::map<Node, std::vector<std::pair<Action, std::size_t>>> outgoing;
    for (const auto& [node, variables] : live_) {
      for (const Arc& arc : isActive(node) ? arcsInto(node) : std::vector<Arc>())
        outgoing[arc.source].emplace_back(reduced(arc), arc.action);
    }
    // Where nothing is needed, it does not matter how a run got there.
    std::vector<std::pair<Action, std::size_t>> starts;
    for (const auto& [node, arcs] : outgoing)
      if (node == 0 || !isActive(node))
        starts.emplace_back(Action{.target = node}, 0);
    outgoing[end() + 1] = std::move(starts);
    return contracted(outgoing, isTotal);
  }

  /// No constraint on this is kept in the copy.
  std::optional<Var> ignored;
  /// Whether a recursive call in the copy is a jump.
  bool descends = false;

private:
  using Outgoing = std::map<Node, std::vector<std::pair<Action, std::size_t>>>;

  [[nodiscard]] bool isActive(Node node) const { return node >= size_ || !liveAt(node).empty(); }

  [[nodiscard]] const std::vector<Var>& liveAt(Node node) const {
    const auto found = live_.find(node);
    return found == live_.end() ? none_ : found->second;
  }

  [[nodiscard]] std::vector<Arc> arcsInto(Node node) const {
    if (node >= size_)
      return own_.contains(node) ? own_.at(node) : std::vector<Arc>();
    std::vector<Arc> arcs =
        mapped(nesting_.incoming[node], [&](std::size_t index) { return Arc{index, actions_[index].source, node}; });
    if (const auto callers = whole_.callers_.find(node); callers != whole_.callers_.end())
      for (const std::size_t index : callers->second)
        arcs.push_back({.action = index, .source = actions_[index].source, .target = node, .isJump = true});
    return arcs;
  }

  [[nodiscard]] static Assignments among(const Assignments& assignments, const std::vector<Var>& needed) {
    Assignments kept;
    for (const auto& each : assignments)
      if (std::ranges::binary_search(needed, each.first))
        kept.insert(each);
    return kept;
  }

  /// The part of the arc's action that is needed. `read` gets the variables that are needed before it.
  Action reduced(const Arc& arc, std::vector<Var>& read) const {
    const Action& action = actions_[arc.action];
    Action result{.cost = arc.cost, .source = arc.source, .target = arc.target};
    const auto note = [&](Var variable) { read.push_back(variable); };
    const auto readThrough = [&](const Assignments& assignments, Node node) {
      for (const Var variable : liveAt(node)) {
        if (const auto value = assignments.find(variable); value == assignments.end())
          note(variable);
        else
          value->second.forEachVariable(note);
      }
      return among(assignments, liveAt(node));
    };
    result.assignments = readThrough(arc.isJump ? action.call.value().second : action.assignments, arc.target);
    if (arc.callee)
      result.call = {*arc.callee, readThrough(action.call.value().second, *arc.callee)};
    arc.cost.forEachVariable(note);
    spend(3 + read.size() / 2);
    const auto isChosen = [&](Var variable) { return !arc.isJump && contains(action.chosen, variable); };
    const bool choosesNeeded = any(read, isChosen);
    const bool isTest = whole_.isLoopTest_[action.source];
    const bool isForced = arc.isForced || ((isTest || nesting_.isIteration[arc.action]) &&
                                           counted_.contains(nesting_.innermost[action.source]));
    for (const Constraint& constraint : action.guard) {
      const std::vector<Var> variables = variablesIn({constraint});
      if (constraint.expr == 0 || (ignored && arc.source >= size_ && contains(variables, *ignored)))
        continue;
      // What only defines a value that is not needed decides nothing.
      const bool isDefinition = !action.chosen.empty() && !isTest && !nesting_.isIteration[arc.action];
      const bool isAsked =
          !isDefinition &&
          (isForced || ((isWide_ || isTest) && any(variables, [&](Var each) { return contains(read, each); })));
      if (!choosesNeeded && !isAsked &&
          !all(variables, [&](Var each) { return !isChosen(each) && contains(liveAt(arc.source), each); }))
        continue;
      result.guard.push_back(constraint);
      append(read, variables);
    }
    result.chosen =
        filtered(action.chosen, [&](Var variable) { return isChosen(variable) && contains(read, variable); });
    std::erase_if(read, isChosen);
    return result;
  }

  [[nodiscard]] Action reduced(const Arc& arc) const {
    std::vector<Var> read;
    return reduced(arc, read);
  }

  void propagate(const Arc& arc) {
    std::vector<Var> read;
    const Action action = reduced(arc, read);
    std::vector<Var>& live = live_[arc.source];
    append(read, live);
    sortUnique(read);
    if (read.size() > live.size()) {
      live = std::move(read);
      open_.insert(arc.source);
      if (const auto calls = callsOf_.find(arc.source); calls != callsOf_.end())
        open_.insert(calls->second.begin(), calls->second.end());
    }
    // How far a loop moves a value depends on how often it iterates.
    const auto isMoved = [&](const auto& each) {
      return each.first < whole_.moves_.size() && whole_.moves_[each.first] && !each.second.isConstant();
    };
    if (!isWide_ || arc.source >= size_ || !any(action.assignments, isMoved))
      return;
    for (std::size_t nest = nesting_.innermost[arc.source];
         nesting_.nests[nest].enclosing && counted_.insert(nest).second; nest = nesting_.nests[nest].enclosing.value())
      for (const Node node : nesting_.nests[nest].nodes)
        if (isActive(node))
          open_.insert(node);
  }

  static bool isIdle(const Action& action) {
    return action.chosen.empty() && action.guard.empty() && action.assignments.empty() && action.cost == 0 &&
           !action.call;
  }

  /// The nodes where something happens, or the run ends, that idle actions lead to from `start`.
  static std::vector<Node> nextBusy(const Outgoing& outgoing, Node start) {
    std::vector<Node> busy;
    std::set<Node> seen{start};
    for (std::vector<Node> open{start}; !open.empty();) {
      spend(3);
      const auto arcs = outgoing.find(open.back());
      if (arcs == outgoing.end() || !all(arcs->second, [](const auto& arc) { return isIdle(arc.first); })) {
        busy.push_back(open.back());
        open.pop_back();
        continue;
      }
      open.pop_back();
      for (const auto& arc : arcs->second)
        if (seen.insert(arc.first.target).second)
          open.push_back(arc.first.target);
    }
    return busy;
  }

  /// Without the idle nodes, and with nodes and variables numbered anew.
  [[nodiscard]] Slice contracted(const Outgoing& outgoing, bool isTotal) const {
    const PlainGraph& whole = whole_.plain_;
    Slice slice;
    FlowGraph& graph = slice.plain.graph;
    graph.isTotal = isTotal;
    graph.actions = {{.target = 1}};
    // Each node of the slice is the arrival at a node, or the node's own actions.
    std::vector<std::pair<Node, bool>> nodes{{}, {end() + 1, true}};
    std::map<std::pair<Node, bool>, Node> numbers;
    const auto numberOf = [&](Node node, bool isArrival) {
      const auto [entry, isNew] = numbers.try_emplace({node, isArrival}, nodes.size());
      if (isNew)
        nodes.emplace_back(node, isArrival);
      return entry->second;
    };
    const auto arrivalAt = [&](Node node) {
      const std::vector<Node> busy = nextBusy(outgoing, node);
      return busy.size() == 1 ? numberOf(busy[0], false) : numberOf(node, true);
    };
    for (Node own = 1; own < nodes.size(); ++own) {
      const auto [node, isArrival] = nodes[own];
      for (const Node next : isArrival ? nextBusy(outgoing, node) : std::vector<Node>())
        graph.actions.push_back({.source = own, .target = numberOf(next, false)});
      if (isArrival || !outgoing.contains(node))
        continue;
      for (auto [action, index] : outgoing.at(node)) {
        action.source = own;
        action.target = arrivalAt(action.target);
        if (action.call)
          action.call->first = numberOf(action.call->first, true);
        if (const auto site = whole_.sites_.find(index);
            site != whole_.sites_.end() && action.assignments.contains(site->second->variable))
          slice.plain.sites.emplace_back(*site->second).action = graph.actions.size();
        graph.actions.push_back(std::move(action));
      }
      // A test matters to later slicing only if its outcomes differ, so one whose other side was cut off needs an end.
      const auto& arcs = outgoing.at(node);
      const bool isCut = node < size_ && arcs.size() < nesting_.outgoing[node].size();
      if ((isCut || arcs.size() == 1) &&
          any(arcs, [](const auto& arc) { return arc.first.chosen.empty() && !arc.first.guard.empty(); }))
        graph.actions.push_back({.source = own, .target = numberOf(end() + 2, false)});
    }
    graph.nodes = mapped(indices(nodes.size()), [](Node node) { return "n" + std::to_string(node); });
    renumber(slice, whole);
    return slice;
  }

  void renumber(Slice& slice, const PlainGraph& whole) const {
    FlowGraph& graph = slice.plain.graph;
    const std::vector<Var>& parameters = whole.graph.parameters;
    std::vector<Var>& origins = slice.origins;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      if (i < whole_.inputCount_ || any(live_, [&](const auto& each) { return contains(each.second, parameters[i]); }))
        origins.push_back(parameters[i]);
    graph.parameters = indices<Var>(origins.size());
    std::vector<Var> numbers(whole.types.size());
    const auto use = [&](Var variable) {
      appendNew(origins, variable);
      return numbers[variable] = positionOf(origins, variable).value_or(0);
    };
    const auto renamed = [&](const Polynomial& value) {
      value.forEachVariable(use);
      return value.renamed(numbers);
    };
    const auto renameAll = [&](Assignments& assignments) {
      for (const auto& [variable, value] : std::exchange(assignments, {}))
        assignments[use(variable)] = renamed(value);
    };
    for (Action& action : graph.actions) {
      spend(10 + origins.size() / 4);
      action.chosen = mapped(action.chosen, use);
      for (Constraint& constraint : action.guard)
        constraint.expr = renamed(constraint.expr);
      renameAll(action.assignments);
      if (action.call)
        renameAll(action.call->second);
      action.cost = renamed(action.cost);
    }
    for (Site& site : slice.plain.sites)
      site.variable = use(site.variable);
    for (Var own = 0; own < origins.size(); ++own) {
      graph.variables.push_back("v" + std::to_string(own));
      slice.plain.types.push_back(whole.types[origins[own]]);
      if (whole.limits.contains(origins[own]))
        slice.plain.limits.insert(own);
    }
  }

  const Slicing& whole_;
  const Nesting& nesting_;
  const std::vector<Action>& actions_;
  bool isWide_;
  std::size_t size_;
  /// The arcs into each node of the copy.
  std::map<Node, std::vector<Arc>> own_;
  /// By the entry of a procedure in the copy, the targets of the arcs that call it.
  std::map<Node, std::vector<Node>> callsOf_;
  /// Sorted.
  std::map<Node, std::vector<Var>> live_;
  std::set<Node> open_;
  /// The nests whose tests are needed.
  std::set<std::size_t> counted_;
  const std::vector<Var> none_;
};

Slicing::Slicing(const PlainGraph& plain, const Nesting& nesting, std::size_t inputCount)
    : plain_(plain), nesting_(nesting), inputCount_(inputCount),
      moves_(movingVariables(dependenciesOf(plain.graph, indices(plain.graph.actions.size())))),
      isLoopTest_(plain.graph.nodes.size()) {
  for (Node node = 0; node < isLoopTest_.size(); ++node) {
    for (const std::size_t index : nesting.outgoing[node]) {
      const Action& action = plain.graph.actions[index];
      isLoopTest_[node] = isLoopTest_[node] || !nesting.nests[nesting.innermost[node]].contains(action.target);
      if (action.call)
        callers_[action.call->first].push_back(index);
    }
  }
  for (const Site& site : plain.sites)
    sites_[site.action] = &site;
}

Slice Slicing::ofLoop(std::size_t nest, std::size_t loop, std::optional<Var> counter, Breadth breadth) const {
  const Nest& own = nesting_.nests[nest];
  Builder builder(*this, breadth);
  builder.ignored = counter;
  builder.copy(own.nodes, true, [&](std::size_t action) {
    return own.iterations.contains(action) && own.iterations.at(action) == loop;
  });
  for (const Node node : own.nodes)
    for (const std::size_t index : nesting_.incoming[node])
      if (const Node source = plain_.graph.actions[index].source; nesting_.enters(nest, source, index))
        builder.add({index, source, builder.copyOf(node)});
  return std::move(builder).finish(plain_.graph.isTotal);
}

Slice Slicing::ofCalls(Node entry, Breadth breadth) const {
  return ofRecursion(entry, breadth, false);
}

Slice Slicing::ofDepth(Node entry, Breadth breadth) const {
  return ofRecursion(entry, breadth, true);
}

Slice Slicing::ofRecursion(Node entry, Breadth breadth, bool descends) const {
  const Recursion& recursion = nesting_.recursions[nesting_.recursionOf.at(entry)];
  Builder builder(*this, breadth);
  builder.descends = descends;
  builder.copy(recursion.nodes, false,
               [&](std::size_t action) { return plain_.graph.actions[action].source == entry; });
  for (const Node each : recursion.entries)
    for (const std::size_t index : callers_.at(each))
      if (!nesting_.recursiveCalls.contains(index))
        builder.add({.action = index,
                     .source = plain_.graph.actions[index].source,
                     .target = builder.copyOf(each),
                     .isJump = true});
  return std::move(builder).finish(false);
}

Slice Slicing::ofValue(std::size_t action, const Polynomial& value, Breadth breadth) const {
  Builder builder(*this, breadth);
  builder.add(
      {.action = action, .source = plain_.graph.actions[action].source, .target = builder.end(), .cost = value});
  return std::move(builder).finish(false);
}

} // namespace phasebound::frontend::c
