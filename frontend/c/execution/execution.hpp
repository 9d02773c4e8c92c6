// Abstract execution (Gustafsson, Ermedahl, Sandberg and Lisper, RTSS 2006). Where the program's own constants decide
// how often its loops iterate, it is run iteration by iteration, on ranges of values and with the contents of its
// arrays. At a test that may go either way the runs part, and where they meet again they become one, at the higher
// cost.
#pragma once

#include "core/support/budget.hpp"
#include "frontend/c/code/knowledge.hpp"

namespace phasebound::frontend::c {

inline constexpr const char* executionName = "execution";

struct Execution {
  /// No run costs more, on any input.
  Rational cost;
  /// By their lines: at least how often the loops of the function's own file iterate in all.
  std::map<std::size_t, std::size_t> iterations;
  std::set<std::string> assumptions;
  std::set<std::string> uncounted;
};

/// The cost is in steps, with the library's work if it `countsWork`. Nothing if `work` is too little.
[[nodiscard]] std::optional<Execution> executed(const Unit& unit, const std::string& function, bool countsWork,
                                                const Knowledge& knowledge, Work work);

/// What is seen of the runs that some values of the integer parameters have.
struct Observation {
  /// Whether they were followed to their ends.
  bool isComplete = false;
  /// Whether one overflows, divides by 0, shifts too far or leaves an object.
  bool isUndefined = false;
  /// Where nothing but those values has a say in the run.
  std::optional<Rational> cost;
};

[[nodiscard]] Observation observed(const Unit& unit, const std::string& function, bool countsWork,
                                   const Knowledge& knowledge, const std::map<std::string, Rational>& parameters,
                                   Work work);

/// The names of the nodes without a way on at which all runs that had entered some loop ended. It has those that were
/// met before the execution gave up.
[[nodiscard]] std::set<std::string> deadEndsOfAllRuns(const Unit& unit, const std::string& function,
                                                      const Knowledge& knowledge, Work work);

} // namespace phasebound::frontend::c
