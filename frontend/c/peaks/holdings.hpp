// Which blocks a procedure holds at each node, and which variables are sure to lead to each. A release gives back a
// block only through such a variable. A block that no release can find any more is paid for, once and for all.
//
//     p = malloc(n);       {p}: n
//     q = p;               {p, q}: n
//     if (c) continue;     paid: n
//     free(q);             nothing is held
//
// The holdings of a node are a guess from a few passes. Each arc then settles the difference between what it has and
// what its target expects, so the level is right whatever the guess was.
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

struct Block {
  /// A variable that leads to the block or is NULL. An heir is one that is NULL unless the block is gone.
  struct Key {
    Var variable = 0;
    bool isHeir = false;
    friend auto operator<=>(const Key&, const Key&) = default;
  };

  std::set<Key> keys;
  /// A constant or a variable.
  Value bytes;
  Symbol whole;
};

using Blocks = std::vector<Block>;

class Holdings {
public:
  /// `code` has no memory, and gains a variable for each block whose size varies. `whole` stands for a block that one
  /// of several functions may have requested.
  Holdings(Code& code, Symbol whole);

  [[nodiscard]] bool isReached(Node node) const { return at_[node].has_value(); }
  [[nodiscard]] const Blocks& at(Node node) const { return at_[node].value(); }
  /// Some may have lost all their keys.
  [[nodiscard]] Blocks after(const Instruction& instruction) const;

  struct Settlement {
    Blocks paid;
    /// It gives the blocks of the target their sizes.
    op::Assign sizes;
  };
  [[nodiscard]] Settlement settle(Blocks blocks, Node target) const;

  /// Those of the variables that have led to a block.
  [[nodiscard]] std::set<std::string> assumptions() const;

private:
  void findLiveKeys();
  /// True if the holdings of `target` have changed.
  bool merge(Blocks blocks, Node target);
  void nameSizes(Code& code);

  const Code& code_;
  Symbol whole_;
  std::vector<std::vector<const Instruction*>> outgoing_;
  std::vector<Node> order_;
  /// By node, the keys that may yet get to a release.
  std::vector<std::set<Block::Key>> live_;
  std::vector<std::optional<Blocks>> at_;
};

} // namespace phasebound::frontend::c
