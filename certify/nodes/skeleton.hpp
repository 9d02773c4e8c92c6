// The trees of a proof, before anything is known to hold at them. Each starts at some calls, and goes through the
// program's own edges up to the next loop heads. Its leaves are the edges of a system on which the search is done.
#pragma once

#include "certify/nodes/summaries.hpp"

namespace phasebound::certify {

using namespace frontend;

struct Fold {
  std::size_t shape = 0;
  std::vector<Polynomial> values;
  /// Whether they are just the arguments of one call.
  bool isPlain = false;
};

struct Tree {
  std::vector<Polynomial> facts;
  /// The number of variables.
  std::size_t count = 0;
  /// If it has branches: an `unfold`, a `return`, or a `split` on `boundary`.
  checker::Step step{.kind = StepKind::unfold};
  Polynomial boundary;
  std::vector<Tree> branches;
  /// Of a leaf that may be reached. It is the line of its edge.
  std::optional<std::size_t> leaf;
  std::vector<Fold> folds;
  /// It is the sum of a constant and of nat of each of `costs`.
  Polynomial spent;
  std::vector<Polynomial> costs;
};

struct Shape {
  std::size_t variables = 0;
  std::vector<Call> calls;
  /// The variables that are the parameters of its location.
  std::vector<Var> parameters;
  /// Only the start has several, one for each case of the precondition.
  std::vector<Tree> trees;
};

struct Cuts {
  /// A place where paths meet gets a shape if more than this many go on from it.
  std::size_t mostPaths = 12;
  /// How often a tree goes on through a loop head.
  std::size_t unrollings = 0;
  /// Whether a call of a loop is known by its summary alone, as that of any other recursion is.
  bool summarisesLoops = false;
  /// How much more often the start's trees go through one. A loop is then entered with what its guard has shown.
  std::size_t peelings = 0;
};

/// Where a tree stands.
struct Way {
  checker::State state;
  Guard guard;
  Polynomial cost;
  /// Those that are not constant.
  std::vector<Polynomial> costs;

  /// Goes on by one branch of the first call, but for its guard.
  void take(checker::Branch& branch, const checker::Program& program);
  /// Whether the first call has an edge to take, whatever the state.
  [[nodiscard]] bool alwaysGoesOn(const checker::Program& program) const;
};

struct Skeleton {
  Skeleton() = default;
  Skeleton(const checker::Program& program, const std::vector<Guard>& precondition, const Cuts& cuts,
           Summaries& summaries, checker::Terms& terms);

  std::size_t addShape(Shape shape);
  /// Makes `tree`, which has its folds, a leaf of that shape.
  void addLeaf(std::size_t shape, const Way& way, Tree& tree, bool isIdleEnd);
  /// Each shape but the start gets `count` more variables, which every fold sets to 0.
  [[nodiscard]] Skeleton withSpares(std::size_t count, checker::Terms& terms) const;

  /// The first is the start.
  std::vector<Shape> shapes;
  /// A location for each shape, and an edge for each leaf.
  TransitionSystem system;
  /// For each leaf, whether it only stops where a run can always go on.
  std::vector<bool> isIdle;
  /// For each shape, if the trees rest on them.
  std::vector<Conjunction> invariants;
  /// Empty unless a tree uses one.
  std::vector<checker::Summary> summaryProofs;
};

} // namespace phasebound::certify
