// A certificate as data. docs/certificates.md has the format, and why each rule is sound.
#pragma once

#include "core/arithmetic/linear_expr.hpp"
#include "frontend/text/source.hpp"

#include <map>

namespace phasebound::checker {

using namespace core;

struct Step {
  enum class Kind : std::uint8_t {
    split,
    have,
    absurd,
    use,
    done,
    unfold,
    fold,
    end,
    log,
    power,
    returns,
    above,
    among,
    floor,
    root,
    harmonic
  };
  /// A factor times the product of some facts.
  struct Product {
    Rational factor;
    std::vector<std::size_t> facts;
  };

  Kind kind = Kind::done;
  /// Of `split`, `have`, `floor` and `harmonic`.
  std::string term;
  /// Of `use`.
  std::vector<Product> products;
  /// Of `done`: pairs of facts, each of which is the negative of the other.
  std::vector<std::pair<std::size_t, std::size_t>> equalities;
  /// The node of `fold`, the summary of `return`, or the outcome of a summary's `end`.
  std::size_t target = 0;
  /// In the rank, of `fold`, or among the calls, of `return`.
  std::size_t position = 0;
  /// Nothing stands for the arguments of the first call.
  std::optional<Names> values;
  /// Of `above` and `among`, and the greater side of `log`, `power` and `root`.
  Names operands;
  // Of `log`, `power`, `root` and `harmonic`.
  Rational base;
  Rational distance;
  Names lesser;
};

/// A tree in prefix order.
using Steps = std::vector<Step>;

struct NodeCall {
  std::size_t location = 0;
  /// Nothing stands for the node's variables.
  std::optional<Names> arguments;
};

/// Some calls, and what holds of all their runs from the states that meet the invariant.
struct ProofNode {
  std::size_t variables = 0;
  std::vector<NodeCall> calls;
  Names invariant;
  std::string potential = "0";
  Names rank;
  Steps steps;
};

/// Each complete evaluation of the location meets one of the outcomes, which are over its parameters.
struct Summary {
  std::size_t location = 0;
  std::vector<Names> outcomes;
  Steps steps;
};

/// Of a bound, or of termination.
struct Proof {
  /// For C: which translation it starts from.
  std::string view;
  std::vector<ProofNode> nodes;
  Steps start;
  Rational slack;
  std::vector<Summary> summaries;
};

/// One call of one edge, or some iterations of the moves that follow.
struct Move {
  /// Its terms have one more variable, the iterations so far.
  struct Loop {
    std::string iterations;
    /// An argument that does not matter is empty.
    Names arguments;
    std::string cost;
    /// The number of moves in an iteration, with those of inner loops.
    std::size_t length = 0;
  };

  std::size_t edge = 0;
  std::size_t call = 0;
  Names choices;
  std::optional<Loop> loop;
};

/// Of a lower bound: a run for each value of the one variable.
struct Runs {
  std::string view;
  /// The case of the assumption that the inputs meet.
  std::size_t assumed = 0;
  std::vector<Move> moves;
  Steps steps;
};

/// Of a run that never ends.
struct Lasso {
  std::string view;
  std::vector<Move> stem;
  Names set;
  std::vector<Move> cycle;
  Steps steps;
};

struct ClaimedBound {
  std::string text;
  std::string complexity;
  /// Nothing if it is exponential.
  std::optional<std::size_t> degree;
};

/// For each value of the parameter from `first` on, a run from `inputs` costs at least `cost`.
struct ClaimedFamily {
  std::string parameter;
  Names inputs;
  std::string cost;
  Rational first;
  /// Nothing stands for a cost that no function of the inputs bounds.
  std::optional<std::size_t> degree;
};

struct Claim {
  std::string status;
  Names variables;
  std::optional<ClaimedBound> bound;
  std::optional<std::pair<std::string, ClaimedBound>> conditional;
  /// The inputs of a run that never ends.
  std::optional<Point> divergence;
  bool isInfinite = false;
  std::optional<ClaimedFamily> family;
  /// Those that change the question, by their names.
  std::map<std::string, Names> options;
  Names assumptions;
  /// The C functions whose cost is left out.
  Names uncounted;
  /// A formula that the bound is at most, on every input that meets the assumption.
  std::optional<std::string> atMost;

  [[nodiscard]] std::optional<std::string> option(const std::string& name) const;
};

inline constexpr std::size_t currentTranslation = 2;

struct Certificate {
  Claim claim;
  std::optional<Proof> bound;
  std::optional<Proof> conditional;
  std::optional<Proof> termination;
  std::optional<Lasso> divergence;
  std::optional<Runs> family;
  /// For C: the version of the translation that the proofs start from.
  std::size_t translation = 1;
  std::optional<Steps> atMost;
};

/// Throws InputError if it is malformed.
[[nodiscard]] Certificate readCertificate(const frontend::Source& source);
[[nodiscard]] std::string certificateText(const Certificate& certificate);
/// What `check` prints as JSON. An empty `rejection` means that the claim is proved.
[[nodiscard]] std::string verdictJson(const Claim& claim, const std::string& rejection);

} // namespace phasebound::checker
