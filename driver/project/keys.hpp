// The keys under which the answers for functions are cached. A key has all that the answer rests on: the question, the
// user's statements, what is known of the whole program, the trees of the function and of all that it may call, and
// what the analysis of those has handed on. An edit elsewhere leaves it as it is.
#pragma once

#include "driver/project/plan.hpp"

namespace phasebound::driver {

class AnswerKeys {
public:
  /// Whether answers to this question can be cached. An external solver and the compiler's frames are in no key.
  [[nodiscard]] static bool canHave(const Question& question);

  /// `setting` has whatever else tells this run from others.
  AnswerKeys(const Project& project, const FunctionPlan& plan, const Question& question, const std::string& setting);

  /// As FunctionPlan::note.
  void note(Node function, const ForCallers& known, bool hasNoBound);
  /// The callees of a large function must have been noted.
  [[nodiscard]] std::string keyOf(Node function, bool isReported) const;

private:
  [[nodiscard]] std::string ownDigestOf(const std::string& function) const;
  [[nodiscard]] const std::string& wholeProgram() const;
  [[nodiscard]] std::string notedBelow(Node function) const;

  const Project& project_;
  const FunctionPlan& plan_;
  std::string shared_;
  mutable std::string whole_;
  /// For each component of the call graph, the digest of its functions and of those below.
  std::vector<std::string> code_;
  std::vector<std::string> noted_;
};

} // namespace phasebound::driver
