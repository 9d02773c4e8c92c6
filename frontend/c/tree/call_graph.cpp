#include "frontend/c/tree/call_graph.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::frontend::c {
namespace {

using namespace core;

constexpr std::size_t greatestSize = 1'000'000'000;
/// A recursion of more functions is wide. To analyse each of them with all the others would take too long.
constexpr std::size_t mostInNarrowRecursion = 32;

bool isLoop(const Syntax& node) {
  return node.is(Construct::whileLoop) || node.is(Construct::forLoop) ||
         (node.is(Construct::doLoop) && node.children.at(1).facts.constant != "0");
}

/// FNV-1a of what the node says.
void mix(std::uint32_t& mark, const Syntax& tree) {
  constexpr std::uint32_t prime = 16'777'619;
  tree.forEachEvaluated([&](const Syntax& node) {
    spend(1);
    if (node.is("ParenExpr") || node.is(Construct::block))
      return;
    for (const std::string* text : {&node.kind, &node.name, &node.operation, &node.facts.constant})
      for (const char c : *text)
        mark = (mark ^ static_cast<unsigned char>(c)) * prime;
  });
}

void collect(const Unit& unit, const Syntax& node, std::size_t depth, std::vector<Landmark>& landmarks) {
  if (!node.facts.constant.empty())
    return;
  depth += isLoop(node) ? 1U : 0U;
  if (isLoop(node) || node.is(Construct::call)) {
    Landmark& landmark = landmarks.emplace_back(Landmark{.line = node.line, .depth = depth});
    if (!isLoop(node))
      landmark.callee = node.id.empty() ? std::string(1, '*') : unit.calleeOf(node);
    const Syntax* body = !isLoop(node)                ? nullptr
                         : node.is(Construct::doLoop) ? &node.children.front()
                                                      : &node.children.back();
    for (const Syntax& part : node.children)
      if (&part != body)
        mix(landmark.headMark, part);
    mix(landmark.mark, node);
  }
  for (const Syntax& child : node.children)
    collect(unit, child, depth - (node.is(Construct::forLoop) && &child == node.children.data() ? 1 : 0), landmarks);
}

} // namespace

std::vector<Landmark> landmarksOf(const Unit& unit, const std::string& function) {
  std::vector<Landmark> landmarks;
  collect(unit, *unit.function(function), 0, landmarks);
  return landmarks;
}

CallGraph::Size& CallGraph::Size::operator+=(const Size& other) {
  nodes = std::min(nodes + other.nodes, greatestSize);
  loops = std::min(loops + other.loops, greatestSize);
  return *this;
}

CallGraph::CallGraph(const Unit& unit, const std::vector<std::string>& roots) {
  std::map<std::string, Node> known;
  const auto nodeOf = [&](const std::string& name) {
    if (known.try_emplace(name, functions.size()).second)
      functions.push_back({name});
    return known[name];
  };
  std::ranges::for_each(roots, nodeOf);
  for (Node i = 0; i < functions.size(); ++i) {
    Function own = functions[i];
    unit.function(own.name)->forEachEvaluated([&](const Syntax& node) {
      spend(1);
      own.own += {1, isLoop(node) || node.is(Construct::label) ? 1U : 0U};
      if (node.is(Construct::call))
        append(own.callees, mapped(unit.targetsOf(node), nodeOf));
    });
    functions[i] = std::move(own);
  }
  Graph graph(functions.size());
  for (Node i = 0; i < functions.size(); ++i)
    for (const Node callee : functions[i].callees)
      graph.addArc(i, callee);
  components = graph.components();
  for (std::size_t i = components.members.size(); i-- > 0;) {
    Size whole{0, components.cyclic[i] ? 1U : 0U};
    if (components.members[i].size() > mostInNarrowRecursion) {
      whole.loops = components.members[i].size();
      findHeads(components.members[i]);
    }
    std::size_t depth = 0;
    for (const Node member : components.members[i]) {
      whole += functions[member].own;
      for (const Node callee : functions[member].callees) {
        whole += functions[callee].whole;
        depth = std::max(depth, components.of[callee] == i ? 0 : functions[callee].depth + 1);
      }
    }
    for (const Node member : components.members[i]) {
      functions[member].whole = whole;
      functions[member].depth = depth;
    }
  }
}

/// The search goes by names, so that the heads do not depend on the roots or on the order of the files.
void CallGraph::findHeads(const std::vector<Node>& members) {
  std::vector<Node> byName = members;
  std::ranges::sort(byName, {}, [&](Node member) -> const std::string& { return functions[member].name; });
  std::map<Node, Node> positions;
  for (const Node member : byName)
    positions.emplace(member, positions.size());
  Graph graph(byName.size());
  for (const auto& [member, position] : positions) {
    std::set<Node> callees;
    for (const Node callee : functions[member].callees)
      if (positions.contains(callee))
        callees.insert(positions.at(callee));
    for (const Node callee : callees)
      graph.addArc(position, callee);
  }
  const std::vector<bool> isHead = graph.search({0}).isLoopHead;
  for (const auto& [member, position] : positions) {
    functions[member].isInWideRecursion = true;
    functions[member].isHead = isHead[position];
  }
}

} // namespace phasebound::frontend::c
