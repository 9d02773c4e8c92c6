// Directed graphs over the nodes 0..n-1. No algorithm here recurses.
//
//     0 ──▶ 1 ──▶ 2 ──▶ 3       components, in order: {0} {1,2} {3}
//           ▲     │             1 is a loop head: a depth-first search from 0
//           └─────┘             meets it again by the back edge from 2
#pragma once

#include <cstddef>
#include <vector>

namespace phasebound::core {

using Node = std::size_t;

struct Components {
  /// The strongly connected components. Every arc leads to the same component or to a later one.
  std::vector<std::vector<Node>> members;
  /// The index in `members` of each node's component.
  std::vector<std::size_t> of;
  /// Whether each component has a cycle.
  std::vector<bool> cyclic;
};

struct DepthFirstSearch {
  /// The nodes reached, in reverse postorder: only back edges lead to an earlier node.
  std::vector<Node> order;
  std::vector<bool> reached;
  std::vector<bool> isLoopHead;
};

class Graph {
public:
  explicit Graph(std::size_t nodes) : successors_(nodes) {}

  void addArc(Node from, Node to) { successors_[from].push_back(to); }
  [[nodiscard]] std::size_t size() const { return successors_.size(); }
  [[nodiscard]] const std::vector<Node>& successors(Node node) const { return successors_[node]; }

  [[nodiscard]] Graph reversed() const;
  [[nodiscard]] DepthFirstSearch search(const std::vector<Node>& roots) const;
  [[nodiscard]] Components components() const;

private:
  std::vector<std::vector<Node>> successors_;
};

} // namespace phasebound::core
