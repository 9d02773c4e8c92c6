// The greatest value that a linear function can take around a loop. It is the maximum of the function and of all that
// is copied into it, plus what the iterations add. A sum of those sources would rise with each copy, and their maximum
// does not.
#pragma once

#include "certify/nodes/leaf.hpp"

namespace phasebound::certify {

/// For each node, the leaves that fold into it, each with the position of the call.
using Incoming = std::vector<std::vector<std::pair<Leaf*, std::size_t>>>;

struct Norms {
  /// The operands of each node's maximum.
  std::map<Node, std::vector<Polynomial>> operands;
  /// What a leaf adds to one, over the leaf's variables.
  std::vector<std::pair<Leaf*, Polynomial>> gains;
};

/// The functions of these `parameters` that the leaf's guard shows to be at least `value`.
[[nodiscard]] std::vector<LinearExpr> upperBoundsOf(const LinearExpr& value, const Leaf& leaf,
                                                    const std::vector<Var>& parameters);
/// The shortest function of the node's `parameters` that is at least `value` at the leaf.
[[nodiscard]] std::optional<LinearExpr> upperBoundOf(const LinearExpr& value, const Leaf& leaf,
                                                     const std::vector<Var>& parameters);

/// Of `values` at the leaf, through the component of its node. Nothing if they have too many sources.
[[nodiscard]] std::optional<Norms> normsOf(const std::vector<Polynomial>& values, Leaf& leaf, const Versions& versions,
                                           const Components& components, const Incoming& incoming);

} // namespace phasebound::certify
