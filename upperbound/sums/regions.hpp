// The loops of cost relations, as they nest when entered at a given relation. A loop with several entries is another
// region for each, so irreducible graphs need nothing special.
//
//     ──▶ a ──▶ b ──▶ c ──▶ d ──▶      Without the calls of a, the region of a has one cycle left: the region of b.
//         ▲     ▲─────╯     │
//         ╰─────────────────╯
#pragma once

#include "crs/relations.hpp"

#include <memory>
#include <set>

namespace phasebound::upperbound::sums {

using namespace core;

/// Cost relations with what every region asks of them.
struct Program {
  const crs::CostRelations& relations;
  /// Without the equations that only stop.
  std::vector<std::vector<std::size_t>> definitions;
  Components components;

  explicit Program(const crs::CostRelations& costRelations);
  [[nodiscard]] const crs::Equation& equation(std::size_t index) const { return relations.equations[index]; }
  [[nodiscard]] std::size_t arity(Node node) const { return relations.relations[node].parameters.size(); }
  /// Whether the call stays in the strongly connected component of its equation.
  [[nodiscard]] bool isRecursive(const crs::Equation& equation, const crs::Call& call) const {
    return components.of[equation.source] == components.of[call.target];
  }
};

class Region {
public:
  /// All equations, without a header.
  explicit Region(const Program& program);
  /// The loop of `outer` through `header`. It is a tree if one of its equations has several recursive calls. Then
  /// the equations that end the recursion belong to it too.
  Region(const Region& outer, Node header);

  [[nodiscard]] std::optional<Node> header() const { return header_; }
  [[nodiscard]] bool isTree() const { return isTree_; }
  [[nodiscard]] bool contains(std::size_t equation) const { return equations_.contains(equation); }
  [[nodiscard]] const std::set<std::size_t>& equations() const { return equations_; }
  /// Whether a cycle inside goes through `node`.
  [[nodiscard]] bool startsLoop(Node node) const { return inner_.cyclic[inner_.of[node]]; }

private:
  void findLoops();

  const Program& program_;
  std::optional<Node> header_;
  std::set<std::size_t> equations_;
  bool isTree_ = false;
  /// Of the graph without the calls of the header.
  Components inner_;
};

} // namespace phasebound::upperbound::sums
