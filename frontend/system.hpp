// The integer transition system. An edge keeps what the input said, polynomials and auxiliary variables included.
//
//     n1(x, y) ── x > 0 && 0 <= r && r <= 1, cost 1 ──▶ n2(x - r, y)
//        └ parameters: variables 0 and 1      └ auxiliary: variable 2, new and arbitrary each time
//
// A run starts at the entry with any integers, takes enabled edges, and may stop anywhere.
#pragma once

#include "core/polyhedra/guard.hpp"
#include "core/support/containers.hpp"
#include "core/support/graph.hpp"
#include "core/support/id.hpp"

namespace phasebound::frontend {

using namespace core;

using LocationId = Id<struct LocationTag>;

/// A disjunction of conjunctions over a location's parameters.
using Assertion = std::vector<Guard>;

struct Location {
  std::string name;
  Names parameters;
  /// The location of the input that this is a version of.
  std::string origin;
  /// The user's properties for refinement.
  std::vector<Conjunction> properties;
  std::vector<Assertion> assertions;
  /// Whether its edges only tell phases apart: the paper's n_ia.
  bool splitsPhases = false;
};

struct Call {
  LocationId target;
  std::vector<Polynomial> arguments;
  friend bool operator==(const Call&, const Call&) = default;
};

struct Edge {
  LocationId source;
  /// The variables below `arity` are the source's parameters. The auxiliary variables follow them.
  std::size_t arity = 0;
  Names auxiliaries;
  Guard guard;
  Polynomial cost = 1;
  /// Each call starts a run of its own, and the costs add up. The last is the edge's target; without one, the run
  /// ends.
  std::vector<Call> calls;
  /// The lines of the input rules that this edge came from, sorted.
  std::vector<std::size_t> lines;
  /// False if a reader has allowed more than the rule does. Transformations do not keep this up.
  bool isExact = true;

  [[nodiscard]] std::size_t variableCount() const { return arity + auxiliaries.size(); }
  /// Replaces the cost and each argument by `change` of it.
  template <class Change>
  void changeValues(const Change& change) {
    cost = change(cost);
    for (Call& call : calls)
      for (Polynomial& argument : call.arguments)
        argument = change(argument);
  }
  /// Gives variable i the position newVariable[i].
  void rename(const std::vector<Var>& newVariable);
  /// Adds `count` parameters after the others, which nothing mentions yet. Returns the first.
  Var addParameters(std::size_t count);
  /// Whether each variable occurs in the cost or in an argument.
  [[nodiscard]] std::vector<bool> variablesInValues() const;
};

struct TransitionSystem {
  std::vector<Location> locations;
  std::vector<Edge> edges;
  LocationId entry;

  [[nodiscard]] const Names& inputs() const { return locations[entry].parameters; }
  [[nodiscard]] std::optional<LocationId> find(const std::string& name) const;
  /// Adds a location that is its own origin. Writers tell equal names apart.
  LocationId addLocation(const std::string& name, Names parameters);
  /// An edge without cost that passes its parameters on.
  [[nodiscard]] Edge jump(LocationId source, LocationId target) const;
  /// The names of an edge's variables, all different.
  [[nodiscard]] Names namesOn(const Edge& edge) const;

  /// Has an arc for each call.
  [[nodiscard]] Graph graph() const;
  /// The positions of each location's outgoing edges.
  [[nodiscard]] std::vector<std::vector<std::size_t>> outgoing() const;
};

/// Each of its runs is one of the input. The edges keep their positions, and those that are not exact cannot be taken.
[[nodiscard]] TransitionSystem withExactEdges(TransitionSystem system);

/// Whether something holds of each location.
using LocationSet = std::vector<bool>;

/// "line 7" or "lines 7-9, 12", for sorted lines.
[[nodiscard]] std::string linesToString(const std::vector<std::size_t>& lines);

} // namespace phasebound::frontend
