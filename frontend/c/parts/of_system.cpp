#include "frontend/c/parts/of_system.hpp"

#include "core/support/loop_forest.hpp"

#include <filesystem>

namespace phasebound::frontend::c {
namespace {

/// Parameter i of every location is variable i, and the auxiliary variables of every edge follow them all.
class SystemAsGraph {
public:
  SystemAsGraph(const TransitionSystem& system, const std::string& path)
      : system_(system), path_(path), components_(system.graph().components()),
        isRecursion_(components_.members.size()) {
    std::size_t auxiliaries = 0;
    for (const Location& location : system.locations)
      arity_ = std::max(arity_, location.parameters.size());
    for (const Edge& edge : system.edges) {
      auxiliaries = std::max(auxiliaries, edge.auxiliaries.size());
      for (std::size_t i = 0; i + 1 < edge.calls.size(); ++i)
        if (components_.of[edge.calls[i].target] == components_.of[edge.source])
          isRecursion_[components_.of[edge.source]] = true;
    }
    graph_.variables = system.inputs();
    graph_.variables.resize(arity_ + auxiliaries, "_value");
    graph_.parameters = indices<Var>(system.inputs().size());
    result_.types.assign(graph_.variables.size(), measureType);
    graph_.nodes.resize(1 + 2 * system.locations.size(), "node");
  }

  PlainGraph write() && {
    const Node start = newNode();
    graph_.actions.push_back({.target = start});
    writeCalls({{system_.entry, identity(system_.inputs().size())}}, start);
    for (Node location = 0; location < system_.locations.size(); ++location) {
      graph_.actions.push_back({.source = entryOf(location), .target = nodeOf(location)});
      const std::string& name = system_.locations[location].origin;
      result_.recursions[entryOf(location)] = {Symbol::Kind::recursion, symbolName(Symbol::Kind::recursion, name),
                                               path_, 0, name};
    }
    Graph jumps(system_.locations.size());
    for (const Edge& edge : system_.edges)
      if (!edge.calls.empty() && !isRecursion_[components_.of[edge.source]])
        jumps.addArc(edge.source, edge.calls.back().target);
    const LoopForest forest(jumps, system_.graph().search({system_.entry}).order);
    result_.loops.resize(forest.count());
    for (const Edge& edge : system_.edges) {
      if (std::size_t& line = result_.recursions[entryOf(edge.source)].line; line == 0 && !edge.lines.empty())
        line = edge.lines[0];
      const auto loop = forest.innermostOf(edge.source);
      if (loop && forest.membersOf(forest.loops()[*loop])[0] == edge.source && !edge.calls.empty() &&
          forest.contains(*loop, edge.calls.back().target))
        markIteration(result_.loops[*loop], edge);
      writeEdge(edge);
    }
    return std::move(result_);
  }

private:
  static Node nodeOf(Node location) { return 1 + 2 * location; }
  static Node entryOf(Node location) { return 2 + 2 * location; }

  Node newNode() {
    graph_.nodes.emplace_back("node");
    return graph_.nodes.size() - 1;
  }

  void markIteration(LoopMarks& loop, const Edge& edge) const {
    const std::size_t line = edge.lines.empty() ? 0 : edge.lines[0];
    const std::string& name = system_.locations[edge.source].origin;
    const std::string place =
        line == 0 ? name : std::filesystem::path(path_).filename().string() + ":" + std::to_string(line);
    if (loop.iterations.empty() || line < loop.symbol.line)
      loop.symbol = {Symbol::Kind::loop, symbolName(Symbol::Kind::loop, place), path_, line, name};
    loop.iterations.push_back(graph_.actions.size());
  }

  void writeEdge(Edge edge) {
    std::vector<Var> position = indices<Var>(edge.arity);
    Action action{.source = nodeOf(edge.source), .target = newNode(), .line = edge.lines.empty() ? 0 : edge.lines[0]};
    for (std::size_t i = 0; i < edge.auxiliaries.size(); ++i)
      action.chosen.push_back(position.emplace_back(arity_ + i));
    action.guard = edge.guard.renamed(position).constraints();
    edge.changeValues([&](const Polynomial& value) { return value.renamed(position); });
    action.cost = edge.cost;
    graph_.actions.push_back(action);
    writeCalls(edge.calls, action.target);
  }

  void writeCalls(const std::vector<Call>& calls, Node at) {
    for (const Call& call : calls) {
      Assignments arguments;
      for (Var i = 0; i < call.arguments.size(); ++i)
        if (call.arguments[i] != Polynomial::variable(i))
          arguments[i] = call.arguments[i];
      if (&call == &calls.back() && !isRecursion_[components_.of[call.target]]) {
        graph_.actions.push_back({.assignments = std::move(arguments), .source = at, .target = nodeOf(call.target)});
      } else {
        graph_.actions.push_back(
            {.call = {{entryOf(call.target), std::move(arguments)}}, .source = at, .target = newNode()});
        at = graph_.actions.back().target;
      }
    }
  }

  const TransitionSystem& system_;
  const std::string& path_;
  Components components_;
  std::vector<bool> isRecursion_;
  std::size_t arity_ = 0;
  PlainGraph result_;
  FlowGraph& graph_ = result_.graph;
};

} // namespace

PlainGraph plainGraphOf(const TransitionSystem& system, const std::string& path) {
  return SystemAsGraph(system, path).write();
}

} // namespace phasebound::frontend::c
