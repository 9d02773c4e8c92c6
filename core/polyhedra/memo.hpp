// An analysis asks the same of the same polyhedra again and again: in each iteration of a fixpoint, and in each part of
// a system that a refinement has left alone.
#pragma once

#include "core/polyhedra/conjunction.hpp"

#include <functional>
#include <unordered_map>

namespace phasebound::core {

/// While one is in scope, it keeps the results of operations on polyhedra. Each LinearProgram::Memory has one.
class PolyhedraMemo {
public:
  enum class Operation : std::uint8_t { irredundant, minimized, image };

  PolyhedraMemo();
  PolyhedraMemo(const PolyhedraMemo&) = delete;
  PolyhedraMemo& operator=(const PolyhedraMemo&) = delete;
  ~PolyhedraMemo();

  /// What `compute` gives for these operands. A result that is kept counts as much work as it first took, so a budget
  /// reaches as far with a memo as without.
  [[nodiscard]] static Conjunction recalled(Operation operation, const Conjunction& operand,
                                            const std::vector<LinearExpr>& values,
                                            const std::function<Conjunction()>& compute);

private:
  struct Entry {
    Conjunction result;
    std::uint64_t work = 0;
  };

  /// By the operation and its operands, as bytes.
  std::unordered_map<std::string, Entry> entries_;
  std::size_t bytes_ = 0;
  PolyhedraMemo* enclosing_;
};

} // namespace phasebound::core
