// Which functions are analysed on their own, and how each sees its callees.
#pragma once

#include "driver/analysis/answering.hpp"
#include "frontend/c/code/knowledge.hpp"
#include "frontend/c/tree/call_graph.hpp"

namespace phasebound::driver {

class FunctionPlan {
public:
  /// The functions `wanted` have the first numbers.
  FunctionPlan(const File& file, const Names& wanted, const Question& question);

  [[nodiscard]] const c::CallGraph& graph() const { return graph_; }
  [[nodiscard]] bool needsSummary(Node function) const { return needsSummary_[function]; }
  /// Whether it waits for its callees.
  [[nodiscard]] bool isLarge(Node function) const;
  /// Whether it takes less time than starting a process.
  [[nodiscard]] bool isTrivial(Node function) const;

  /// Each function of a component must have been noted before its callers are answered. `summary` may be empty.
  void note(Node function, const std::string& summary, bool hasNoBound);
  [[nodiscard]] Answered answer(Node function, const Question& question) const;
  /// The answer for a large `main`, if running it gives one. That needs no summaries.
  [[nodiscard]] std::optional<Answered> answerAtOnce(Node function, const Question& question) const;
  /// Empty if it has none.
  [[nodiscard]] std::string summaryOf(Node function, const Answered& answered) const;

private:
  [[nodiscard]] Answered solved(Node function, const Question& question) const;
  /// Those below it that have a summary only since another function needs one. It must not depend on that, so it
  /// inlines them.
  [[nodiscard]] std::set<std::string> summarisedForOthers(Node function) const;
  /// Why a function with too much to inline gets no bound.
  [[nodiscard]] upperbound::LoopOutcome causeOfSize(Node function) const;
  /// Its size with the callees that have no summary.
  [[nodiscard]] std::size_t residueOf(Node function) const;

  File file_;
  std::size_t wanted_;
  c::CallGraph graph_;
  bool usesSummaries_;
  mutable bool mainWasRun_ = false;
  std::vector<bool> needsSummary_;
  /// Whether it was analysed, and got no bound under any condition.
  std::vector<bool> hasNoBound_;
  std::vector<std::size_t> residues_;
  std::shared_ptr<std::map<std::string, c::Code>> summaries_ = std::make_shared<std::map<std::string, c::Code>>();
};

} // namespace phasebound::driver
