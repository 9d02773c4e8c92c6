// Lists that the code builds itself. Their nodes are numbered as they are allocated, from 1 on, and NULL is 0. While
// every link of one kind leads to a later node, as appending makes them, or to an earlier one, as prepending does, a
// walk along them ends within the number of nodes. Two flags say whether that is still so, and each store to a link
// updates them. It is left to the solver's invariants to show that one of them stays set.
#pragma once

#include "frontend/c/memory/points_to.hpp"

namespace phasebound::frontend::c {

/// Each number here is that of a slot.
struct BuiltLists {
  struct Link {
    std::size_t leadsToLater = 0;
    std::size_t leadsToEarlier = 0;
    /// The highest node that one leads to.
    std::size_t highest = 0;
  };

  /// How many nodes have been allocated.
  std::size_t count = 0;
  /// For each region of nodes, what its allocation gave last.
  std::map<RegionId, std::size_t> newest;
  /// By offset.
  std::map<Bytes, Link> links;

  /// Sets the regions of `newest`, and gives the links that the code walks along in them.
  std::vector<Footprint> find(const Code& code, PointsTo& pointers);

  /// Whether a pointer with these targets is NULL or leads to a node.
  [[nodiscard]] bool leadsToNode(const Targets& targets) const;
};

/// The node that a link of the node `base` leads to. The other values are those of the link's three slots.
[[nodiscard]] Value nodeBehind(const Value& base, const Value& leadsToLater, const Value& leadsToEarlier,
                               const Value& highest);

/// The flag, once a link of the node `base` leads to `next`. With the `sign` 1 it is that for later nodes.
[[nodiscard]] Value flagAfter(const Value& flag, const Value& base, const Value& next, int sign);

} // namespace phasebound::frontend::c
