// What a program means: the ways in which a list of calls can go on.
#pragma once

#include "checker/certificate.hpp"
#include "checker/terms.hpp"
#include "crs/relations.hpp"

namespace phasebound::checker {

using frontend::Call;

/// The calls that are still to be made, over `count` variables.
struct State {
  std::size_t count = 0;
  std::vector<Call> calls;
  /// At least the cost so far.
  Polynomial spent;
  /// Whether an edge has been taken.
  bool hasMoved = false;

  /// The number of its terms. Throws OutOfBudget if too many calls are pending.
  [[nodiscard]] std::size_t size() const;
};

struct Branch {
  State state;
  std::vector<Constraint> guard;
  /// Nothing if the first call stops.
  std::optional<std::size_t> edge;
};

class Program {
public:
  explicit Program(frontend::TransitionSystem own);
  /// A callee chooses its outputs before its caller's guard looks at them. The system gets further edges for that.
  explicit Program(const crs::CostRelations& relations);

  /// Without the calls of locations that have no edges.
  [[nodiscard]] std::vector<Call> activeOf(std::vector<Call> calls) const;
  /// One for each edge of the first call, in order, and then one in which it stops.
  [[nodiscard]] std::vector<Branch> branchesOf(const State& state, Terms& terms) const;

  frontend::TransitionSystem system;
  /// As in cost relations: where one call stops, the later ones are not made.
  bool isSequential = false;
  /// Of each location, or empty.
  std::vector<std::vector<Var>> outputs;
  /// The edges from here on never return. Each ends with a call whose results its caller may refuse.
  std::size_t firstDeadEnd = 0;
  std::vector<std::vector<std::size_t>> outgoing;
};

/// The view of a claim about a peak in which nothing is given back. Its cost is at least the peak.
inline constexpr const char* grossView = "gross";

/// Any format but C, with the claim's entry and cost variable. With `isPeak` its cost is the peak. Throws InputError.
[[nodiscard]] Program readProgram(const frontend::Source& source, const std::string& format, const Claim& claim,
                                  bool isPeak = false);

} // namespace phasebound::checker
