// The step between C and a transition system: a graph whose arcs each do one small thing to a few of many variables.
// A location then gets only the variables that are live there.
#pragma once

#include "frontend/system.hpp"

#include <map>

namespace phasebound::frontend::c {

using Assignments = std::map<Var, Polynomial>;

/// First the `chosen` variables become arbitrary, then the guard must hold, then the assignments are made at once.
struct Action {
  std::vector<Var> chosen;
  std::vector<Constraint> guard;
  Assignments assignments;
  Polynomial cost;
  /// A procedure that runs on its own, after these assignments to its parameters.
  std::optional<std::pair<Node, Assignments>> call;
  Node source = 0;
  Node target = 0;
  std::size_t line = 0;
  /// Variables of the procedure, each with the chosen variable that gets its value at the procedure's exit. Whoever
  /// passes over these takes the values to be arbitrary.
  std::vector<std::pair<Var, Var>> results;
  /// Whether the program can really give the chosen variables each value that the guard allows.
  bool choosesExactly = false;
};

/// An end that is left out is open.
struct Range {
  std::optional<Rational> least;
  std::optional<Rational> greatest;
};

[[nodiscard]] std::vector<Constraint> within(const Polynomial& value, const Range& range);

struct FlowGraph {
  Names variables;
  /// The name of each node. The entry is node 0.
  Names nodes;
  std::vector<Action> actions;
  /// The nodes that only a failed assertion leads to.
  std::vector<Node> failures;
  /// The entry's parameters, followed by those of `globals` that are live there.
  std::vector<Var> parameters;
  std::vector<Var> globals;
  /// What holds of a variable at the entry, and whenever it is chosen.
  std::map<Var, Range> ranges;
  /// The exit of each procedure, by its entry. Empty if no action has results.
  std::map<Node, Node> exits;
  /// Whether no cost is negative, and a real run goes on from each node that has an action.
  bool isTotal = false;

  /// The variables that can change whether a loop goes on, a cost, or whether an assertion holds.
  [[nodiscard]] std::vector<bool> loopVariables() const;
  /// For each action, whether a variable that it chooses is read.
  [[nodiscard]] std::vector<bool> readsItsChoice() const;
  /// The variables whose values at the entry are read, in order.
  [[nodiscard]] std::vector<Var> liveAtEntry() const;
};

/// Those of its parameters, as its transition system spells them.
[[nodiscard]] Names inputNamesOf(const FlowGraph& graph);

/// Actions in a row become one edge. Every loop head and every failure keeps a location.
[[nodiscard]] TransitionSystem systemOf(const FlowGraph& graph);

} // namespace phasebound::frontend::c
