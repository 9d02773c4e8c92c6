// A C function after all stages, from which the transition systems for each question are made.
//
//     Clang ─▶ typed functions ─▶ linking ─▶ memory to variables ─▶ mathematical integers ─▶ transition system
//     syntax   lowering/          linking    memory/                integers/                flow_graph
#pragma once

#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/integers/wraps.hpp"

namespace phasebound::frontend::c {

class Memory;
struct Price;

inline constexpr const char* mayWrapText = "may wrap around here";

/// How closely a model follows the function.
struct Detail {
  /// The functions that are inlined although they have a summary.
  std::set<std::string> inlined;
  /// Whether a large function may be replaced by its loop slice.
  bool allowsLoopSlice = false;
  /// Whether characters that a loop reads are taken for a string.
  bool scans = true;
  /// The names of the inputs after the parameters, if they are to be those of another model.
  std::optional<Names> furtherInputs;
  /// Whether its loops and calls will be bounded one by one (see parts/). Its costs may then have symbols, so that its
  /// own graph gives no bound, and no wrap is ruled out yet.
  bool isForParts = false;
  /// The functions of which nothing is followed.
  std::set<std::string> opaque;
  /// Those that become so where their summaries do not hold. Any other is then inlined.
  std::set<std::string> tooLargeToInline;
  /// See MemoryRules.
  std::optional<Filling> filling;
  /// Whether it leaves out what only helps an upper bound, and keeps a path from being exact: the counts of bits.
  bool isForWitness = false;
  /// Whether every call and loop is known to end, so that the order of operands does not matter to the cost.
  bool allReturn = false;
  /// Whether a run ends at an access that may be invalid. See memory/validity.hpp.
  bool testsAccesses = false;
};

class Model {
public:
  /// Throws InputError if the cost model names a variable that the function lacks.
  Model(const Unit& unit, const std::string& function, const CostModel& cost, Integers integers,
        const Knowledge& knowledge = {}, Detail detail = {});

  /// It has every run of the function.
  [[nodiscard]] FlowGraph graph(Limits limits) const;
  /// Whether the system with few limits lacks any that could bound a loop.
  [[nodiscard]] bool hasLimits() const;
  [[nodiscard]] bool mayWrap() const { return integers_ == Integers::c && !wraps_.empty(); }

  /// Constraints on the inputs that keep some values from wrapping around.
  [[nodiscard]] std::vector<Constraint> conditions() const;

  struct Conditional {
    /// It has few limits, and every run whose inputs meet the condition.
    FlowGraph graph;
    /// The wraps that the condition rules out.
    Wraps avoided;
  };
  [[nodiscard]] Conditional under(const std::vector<Constraint>& condition) const;

  [[nodiscard]] const PlainGraph& plain() const { return plain_; }
  /// Those that may happen, and that a cost, a loop or an assertion depends on.
  [[nodiscard]] const Wraps& wraps() const { return wraps_; }
  [[nodiscard]] std::vector<Remark> remarksOn(const Wraps& wraps) const;
  /// If there are any, the graph allows every cost and every failure.
  [[nodiscard]] const std::vector<Remark>& obstacles() const { return obstacles_; }
  [[nodiscard]] const std::set<std::string>& assumptions() const { return assumptions_; }
  /// With integers alone.
  [[nodiscard]] const Code& code() const { return code_; }
  [[nodiscard]] const Detail& detail() const { return detail_; }
  /// `detail`, such that a model of another cost has the same inputs.
  [[nodiscard]] Detail sameInputs() const;
  [[nodiscard]] bool isLoopSlice() const { return isLoopSlice_; }
  /// Whether its cost is a peak. See peaks/levels.hpp.
  [[nodiscard]] bool hasLevels() const { return hasLevels_; }
  /// Whether its cost is a peak, and all of it has been given back when the function returns.
  [[nodiscard]] bool isBalanced() const { return isBalanced_; }
  /// Whether it would be another without `Detail::scans`.
  [[nodiscard]] bool scansStrings() const { return scansStrings_; }
  /// False if it would have the same runs with `Detail::testsAccesses`.
  [[nodiscard]] bool mayAccessInvalidly() const;
  /// Whether that has added a test.
  [[nodiscard]] bool hasAccessTests() const { return hasAccessTests_; }
  /// See summary.hpp. `price` must bound the cost of every run.
  [[nodiscard]] std::optional<Code> summary(const Price& price) const;
  /// See lossIn.
  [[nodiscard]] std::optional<std::string> lossInLoop(const std::vector<std::size_t>& lines) const;

private:
  void findAssumptions();

  const Unit& unit_;
  std::string function_;
  Symbol whole_;
  Detail detail_;
  std::shared_ptr<Memory> memory_;
  bool isLoopSlice_ = false;
  bool isBalanced_ = false;
  bool hasLevels_ = false;
  bool scansStrings_ = false;
  bool hasAccessTests_ = false;
  Code code_;
  Integers integers_;
  PlainGraph plain_;
  Wraps wraps_;
  std::vector<Remark> obstacles_;
  std::set<std::string> assumptions_;
};

/// Whether a warning is one of Model::remarksOn, or stands for several of them.
[[nodiscard]] inline bool isAboutWrapping(const std::string& warning) {
  return warning.find(mayWrapText) != std::string::npos;
}

/// Each as "line 7: text".
[[nodiscard]] Names textsOf(const std::vector<Remark>& remarks);

} // namespace phasebound::frontend::c
