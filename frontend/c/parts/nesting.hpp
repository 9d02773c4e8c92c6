// How the loops and the recursions of a graph lie inside each other, by what symbols would count.
//
// A nest is a strongly connected component, with the loop that iterates in it and is not reached anew in it. Without
// that loop's iterations it falls into single nodes and smaller nests, so a run through it is one path up to the first
// iteration, and one path for each iteration.
#pragma once

#include "frontend/c/integers/arithmetic.hpp"

namespace phasebound::frontend::c {

struct Nest {
  /// A single node, or the position of a nest.
  struct Part {
    Node node = 0;
    std::optional<std::size_t> nest;
  };

  /// Sorted.
  std::vector<Node> nodes;
  /// Of the graph's loops. There are several for the callbacks of one outside function, and none for a cycle that
  /// nothing counts, which has no parts either.
  std::vector<std::size_t> loops;
  /// Their iterations inside the nest: the loop of each such action.
  std::map<std::size_t, std::size_t> iterations;
  /// Every other action leads to a later part, or stays in one.
  std::vector<Part> parts;
  std::optional<std::size_t> enclosing;

  [[nodiscard]] bool contains(Node node) const { return std::ranges::binary_search(nodes, node); }
};

/// Procedures that call each other, or one that calls itself.
struct Recursion {
  std::vector<Node> entries;
  /// Of their bodies, sorted.
  std::vector<Node> nodes;
};

struct Nesting {
  explicit Nesting(const PlainGraph& plain);

  /// Whether an action into `nest` begins a new run through it. An iteration of a nest around it does, also if it
  /// leads from one of its nodes to another.
  [[nodiscard]] bool enters(std::size_t nest, Node source, std::size_t action) const;

  /// The positions of the actions that a run may take, by source and by target.
  std::vector<std::vector<std::size_t>> outgoing;
  std::vector<std::vector<std::size_t>> incoming;
  /// Each comes after those that a run passes before it, and those inside it. The last is the whole graph.
  std::vector<Nest> nests;
  /// By node.
  std::vector<std::size_t> innermost;
  /// By action: whether it is an iteration of a nest.
  std::vector<bool> isIteration;

  std::vector<Recursion> recursions;
  /// By the entry of a procedure.
  std::map<Node, std::size_t> recursionOf;
  /// The actions that call from a recursion into the same.
  std::set<std::size_t> recursiveCalls;
};

} // namespace phasebound::frontend::c
