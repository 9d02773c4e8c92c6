// The loops of one function's text, and the jumps that lead into them.
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

class Jumps {
public:
  explicit Jumps(const Syntax& function);

  /// The loop statements, and the labels that a jump leads back to, in the order of the text.
  [[nodiscard]] const std::vector<const Syntax*>& loops() const { return loops_; }
  /// The lines of a loop's head, or of a label and the jumps back to it.
  [[nodiscard]] std::vector<std::size_t> linesOf(const Syntax& loop) const;
  /// The loop statements around the label with this id.
  [[nodiscard]] const std::vector<const Syntax*>& around(const std::string& label) const { return around_.at(label); }
  /// Those inside a `switch` that one of its cases lies in.
  [[nodiscard]] std::vector<const Syntax*> enteredBy(const Syntax& switchOn) const;

private:
  void visit(const Syntax& node);

  std::vector<const Syntax*> loops_;
  std::map<std::string, std::vector<const Syntax*>> around_;
  std::map<const Syntax*, std::vector<const Syntax*>> entered_;
  std::map<std::string, std::vector<std::size_t>> backwardJumps_;
  /// During the walk: the loops around it, and each `switch` around it with the number of loops around that.
  std::vector<const Syntax*> open_;
  std::vector<std::pair<const Syntax*, std::size_t>> switches_;
};

} // namespace phasebound::frontend::c
