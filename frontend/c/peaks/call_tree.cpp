#include "frontend/c/peaks/call_tree.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/lowering/frames.hpp"

namespace phasebound::frontend::c {
namespace {

/// By node. A branch on two constants goes one way.
std::vector<bool> reachedIn(const Code& code) {
  Graph arcs(code.nodes.size());
  for (const Instruction& instruction : code.instructions) {
    const auto* branch = instruction.as<op::Branch>();
    if (branch != nullptr && branch->isEquality() && branch->left.kind == Value::Kind::constant &&
        branch->right.kind == Value::Kind::constant) {
      const bool holds = (branch->left.constant == branch->right.constant) == (branch->relation == "==");
      arcs.addArc(instruction.source, holds ? instruction.target : branch->otherwise);
      continue;
    }
    for (const Node target : instruction.is<op::Stop>() ? std::vector<Node>() : instruction.targets())
      arcs.addArc(instruction.source, target);
    if (instruction.bypass)
      arcs.addArc(instruction.source, *instruction.bypass);
  }
  return arcs.search({0}).reached;
}

/// A long jump only leaves calls. The others are jumps within the function, which no call is hidden behind.
bool hidesNoCall(const Remark& obstacle, const Syntax& function) {
  bool switchesStacks = false;
  function.forEachEvaluated([&](const Syntax& node) {
    switchesStacks = switchesStacks || (node.is(Construct::call) && node.id.ends_with("context"));
  });
  return (obstacle.text == "a long jump" && !switchesStacks) || obstacle.text.starts_with("a jump ");
}

/// The members that still lie on a cycle where those in `left` make no calls.
std::vector<Node> onCycles(const Graph& graph, const std::vector<Node>& members, const std::vector<Node>& left) {
  Graph rest(members.size());
  for (Node i = 0; i < members.size(); ++i)
    for (const Node callee : contains(left, members[i]) ? std::vector<Node>() : graph.successors(members[i]))
      if (const auto position = positionOf(members, callee))
        rest.addArc(i, *position);
  spend(members.size());
  const Components parts = rest.components();
  return mapped(filtered(indices(members.size()), [&](Node i) -> bool { return parts.cyclic[parts.of[i]]; }),
                [&](Node i) { return members[i]; });
}

/// With `heads`, few of `members` that lie on every cycle. Those that the most others call come first, and then the
/// order decides.
std::vector<Node> headsAmong(const Graph& graph, const std::vector<Node>& members, std::vector<Node> heads) {
  for (std::vector<Node> open = onCycles(graph, members, heads); !open.empty();
       open = onCycles(graph, members, heads)) {
    std::map<Node, std::set<Node>> callers;
    for (const Node caller : open)
      for (const Node callee : graph.successors(caller))
        callers[callee].insert(caller);
    heads.push_back(std::ranges::max(
        open, {}, [&](Node each) { return std::pair(callers[each].contains(each), callers[each].size()); }));
  }
  return heads;
}

} // namespace

CallTree::CallTree(const Unit& unit, const Names& roots, const Knowledge& knowledge, bool countsBytes,
                   bool findsGuards) {
  std::map<std::string, Node> known;
  const auto nodeOf = [&](const std::string& name) {
    if (known.try_emplace(name, functions.size()).second)
      functions.push_back({name});
    return known[name];
  };
  const auto callOf = [&](const std::string& name, std::size_t line) {
    return unit.function(name) == nullptr ? Call{name, std::nullopt, line} : Call{"", nodeOf(name), line};
  };
  const LoweringOptions options{.knowledge = knowledge, .cost = {CostModel::Kind::depth}};
  std::ranges::for_each(roots, nodeOf);
  for (Node i = 0; i < functions.size(); ++i) {
    Function own = functions[i];
    const Syntax& definition = *unit.function(own.name);
    const Code code = lowered(unit, own.name, options);
    const Frame* frame = countsBytes ? knowledge.frames->of(own.name) : nullptr;
    // No report has what assembly code pushes for a call, or what a frame grows by. A stated frame has both.
    const bool isSettled = !countsBytes || (frame != nullptr && frame->origin == Frame::Origin::stated);
    bool hasJumps = false;
    for (const Remark& obstacle : code.obstacles) {
      hasJumps = true;
      if (!hidesNoCall(obstacle, definition) && !(isSettled && obstacle.text.starts_with("assembly code that names")))
        own.obstacle = obstacle.text + " on line " + std::to_string(obstacle.line) + " cannot be followed";
    }
    const std::vector<bool> isReached = reachedIn(code);
    std::string outside;
    for (const Instruction& instruction : code.instructions) {
      const auto* request = instruction.as<op::Request>();
      if (request != nullptr || instruction.is<op::Release>())
        outside = request == nullptr ? "" : request->outside;
      if (!isReached[instruction.source] && !hasJumps)
        continue;
      if (const auto* call = instruction.as<op::Call>())
        own.calls.push_back({outside, nodeOf(call->function), instruction.line});
      else if (request != nullptr && !outside.empty())
        own.calls.push_back({outside, std::nullopt, instruction.line});
    }
    definition.forEachEvaluated([&](const Syntax& node) {
      own.growsFrame = own.growsFrame || (!isSettled && c::growsFrame(node, unit));
      if (!isSettled && usesStackInAssembly(node))
        own.obstacle = "assembly code on line " + std::to_string(node.line) + " uses the stack";
      for (const std::string& word : node.is(Construct::assembly) ? wordsIn(node.value) : Names())
        if (unit.function(word) != nullptr)
          own.calls.push_back(callOf(word, node.line));
    });
    for (const Names& others :
         {frame == nullptr ? Names() : frame->helpers, own.name == "main" ? unit.constructors() : Names(),
          own.name == "main" ? unit.destructors() : Names()})
      for (const std::string& name : others)
        own.calls.push_back(callOf(name, 0));
    own.assumptions = code.assumptions;
    own.uncounted = code.uncounted;
    functions[i] = std::move(own);
  }
  graph = Graph(functions.size());
  for (Node i = 0; i < functions.size(); ++i)
    for (const Call& call : functions[i].calls)
      if (call.callee)
        graph.addArc(i, *call.callee);
  components = graph.components();
  for (std::size_t i = 0; i < components.members.size(); ++i) {
    if (!components.cyclic[i])
      continue;
    // No choice may depend on which function was asked for.
    std::vector<Node>& members = components.members[i];
    std::ranges::sort(members, {}, [&](Node each) { return functions[each].name; });
    const auto nameOf = [&](Node each) { return functions[each].name; };
    const auto stated = filtered(members, [&](Node each) { return knowledge.depthLimits.contains(nameOf(each)); });
    Recursion& recursion = recursions[i] = {headsAmong(graph, members, stated)};
    const std::vector<Node> reached = below(members[0]);
    if (!findsGuards || recursion.heads == stated ||
        any(reached, [&](Node each) { return !functions[each].obstacle.empty(); }))
      continue;
    for (DepthGuard& guard : depthGuardsOf(unit, mapped(members, nameOf), mapped(reached, nameOf), knowledge)) {
      const std::vector<Node> guarded = mapped(guard.functions, nodeOf);
      if (!recursion.guard && onCycles(graph, members, guarded).empty())
        recursion = {guarded, std::move(guard)};
    }
  }
}

std::vector<Node> CallTree::below(Node function) const {
  std::vector<Node> reached = graph.search({function}).order;
  std::ranges::sort(reached, std::greater(), [&](Node each) { return components.of[each]; });
  return reached;
}

std::set<std::string> entryPointsOf(const Unit& unit, const Names& functions) {
  std::map<std::string, Node> positions;
  for (const std::string& name : functions)
    positions.emplace(name, positions.size());
  Graph graph(functions.size());
  for (const auto& [name, caller] : positions)
    unit.function(name)->forEachEvaluated([&, &own = caller](const Syntax& node) {
      if (const auto callee = node.is(Construct::call) ? positions.find(unit.calleeOf(node)) : positions.end();
          callee != positions.end())
        graph.addArc(own, callee->second);
    });
  const Components components = graph.components();
  std::set<std::size_t> called;
  for (Node caller = 0; caller < graph.size(); ++caller)
    for (const Node callee : graph.successors(caller))
      if (components.of[callee] != components.of[caller])
        called.insert(components.of[callee]);
  std::set<std::string> entries;
  for (const auto& [name, own] : positions)
    if (!called.contains(components.of[own]) && (unit.function(name)->has(Mark::isExternal) || unit.isPointedTo(name)))
      entries.insert(name);
  return entries;
}

} // namespace phasebound::frontend::c
