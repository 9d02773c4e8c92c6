#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

/// What may come before what, in any order of operands.
class Timeline {
public:
  explicit Timeline(const Code& code);

  [[nodiscard]] bool reaches(Node from, Node to) const;
  /// Whether one run may come here twice.
  [[nodiscard]] bool repeats(Node node) const { return repeats_[node]; }

private:
  Components components_;
  Graph condensed_;
  std::vector<bool> repeats_;
  /// For each component, those that it reaches. Empty until that is asked.
  mutable std::vector<std::vector<bool>> reached_;
};

} // namespace phasebound::frontend::c
