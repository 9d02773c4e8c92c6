// The loops of a graph, as they lie inside each other (Havlak 1997). A loop is a strongly connected component, and
// those inside it are the components that are left without its head. An irreducible loop has further entries beside its
// head.
//
//     ──▶ a ──▶ b ──▶ c ──▶ d ──▶ e      the loop of a is {a, b, c, d}, and the loop of b is {b, c}
//         ▲     ▲─────╯     │            the order is (a (b c) d) e
//         ╰─────────────────╯
#pragma once

#include "core/support/graph.hpp"

#include <optional>
#include <span>

namespace phasebound::core {

class LoopForest {
public:
  struct Loop {
    /// Its nodes are those of `order()` from `begin` on and before `end`. The first is its head.
    std::size_t begin = 0;
    std::size_t end = 0;
    std::optional<std::size_t> enclosing;
  };

  /// Of the part of `graph` on `nodes`. A loop's head is the first of its members among them.
  LoopForest(const Graph& graph, const std::vector<Node>& nodes);
  /// Of what node 0 reaches, in the order of a depth-first search.
  explicit LoopForest(const Graph& graph) : LoopForest(graph, graph.search({0}).order) {}

  /// A weak topological order (Bourdoncle 1993): only an arc to the head of a loop leads backward.
  [[nodiscard]] const std::vector<Node>& order() const { return order_; }
  /// In the order of their heads, so each comes before those inside it.
  [[nodiscard]] const std::vector<Loop>& loops() const { return loops_; }
  [[nodiscard]] std::span<const Node> membersOf(const Loop& loop) const {
    return std::span(order_).subspan(loop.begin, loop.end - loop.begin);
  }
  [[nodiscard]] std::optional<std::size_t> innermostOf(Node node) const { return innermost_[node]; }
  [[nodiscard]] bool contains(std::size_t loop, Node node) const;
  /// Whether the arc goes out of a loop.
  [[nodiscard]] bool leaves(Node from, Node to) const {
    const auto loop = innermost_[from];
    return loop && !contains(*loop, to);
  }
  [[nodiscard]] std::size_t count() const { return loops_.size(); }

private:
  std::vector<Node> order_;
  std::vector<Loop> loops_;
  std::vector<std::optional<std::size_t>> innermost_;
};

} // namespace phasebound::core
