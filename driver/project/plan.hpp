// Which functions are analysed on their own, and how each sees its callees.
#pragma once

#include "driver/analysis/answering.hpp"
#include "driver/peaks/stack.hpp"
#include "driver/project/callees.hpp"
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

  /// Those that must have been noted before it is answered.
  [[nodiscard]] std::vector<Node> awaitedBy(Node function) const;

  void note(Node function, ForCallers known, bool hasNoBound);
  [[nodiscard]] Analysed answer(Node function, const Question& question) const;
  /// The answer for a large `main`, if running it gives one. That needs no summaries.
  [[nodiscard]] std::optional<Answered> answerAtOnce(Node function, const Question& question) const;
  [[nodiscard]] ForCallers forCallers(Node function, const Analysed& analysed) const;

private:
  /// For any cost but the depth of calls and the stack.
  [[nodiscard]] Analysed bounded(Node function, const Question& question) const;
  [[nodiscard]] StackCallees stackCalleesOf(Node function) const;
  /// The search on the whole function. With `resists`, a slice has shown that it is not likely to find a bound.
  [[nodiscard]] Answered solved(Node function, const Question& question, bool resists) const;
  void improveByExecution(Node function, const Question& question, Answered& result) const;
  [[nodiscard]] std::optional<FunctionParts> byParts(Node function, const Question& question) const;
  void merge(Node function, Analysed& analysed, const Question& question) const;
  /// The file as the function sees it, with these summaries of its callees if it is large.
  [[nodiscard]] File fileFor(Node function, c::Detail detail,
                             std::shared_ptr<const KnownCallees::Summaries> summaries) const;
  /// Whether it is a larger one that uses memory.
  [[nodiscard]] bool hasShortBudget(Node function) const;
  [[nodiscard]] bool followsHeads(Node function) const;
  /// The other functions of its recursion that it sees by their summaries. They are all that it calls, or none.
  [[nodiscard]] std::vector<Node> summarisedMembers(Node function) const;
  /// All that it may call, and itself.
  [[nodiscard]] std::vector<Node> reachedFrom(Node function) const;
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
  /// Only for the depth of calls and the stack.
  std::optional<CallPaths> paths_;
  bool usesSummaries_;
  mutable bool mainWasRun_ = false;
  std::vector<bool> needsSummary_;
  /// Whether it was analysed, and got no bound under any condition.
  std::vector<bool> hasNoBound_;
  std::vector<std::size_t> residues_;
  KnownCallees callees_;
};

} // namespace phasebound::driver
