// A bound over the inputs and over symbols, each of which stands for a count that has no bound of its own.
#pragma once

#include "frontend/symbol.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::driver {

using frontend::Symbol;

struct RelativeBound {
  /// The variables of `bound` are the inputs, and then the symbols.
  core::Names inputs;
  std::vector<Symbol> symbols;
  upperbound::Bound bound;
  /// Its text with `cost(F)` for the costs of callees, where `bound` has those written out. Otherwise it is empty.
  std::string brief;

  [[nodiscard]] core::Names names() const;
  [[nodiscard]] std::string text() const;
  /// With the inputs and the symbols in one list: those of `variables`, and then the others.
  [[nodiscard]] core::Names namesAfter(core::Names variables) const;
};

/// Without the symbols that its formula does not have.
[[nodiscard]] RelativeBound withoutUnusedSymbols(RelativeBound relative);

} // namespace phasebound::driver
