#include "driver/answers/relative.hpp"

#include "core/support/containers.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::driver {

using namespace core;

Names RelativeBound::names() const {
  Names all = inputs;
  append(all, mapped(symbols, &Symbol::name));
  return all;
}

std::string RelativeBound::text() const {
  return toString(bound, names());
}

Names RelativeBound::namesAfter(Names variables) const {
  const Names own = names();
  for (const Var used : variablesOf(bound))
    appendNew(variables, own[used]);
  return variables;
}

RelativeBound withoutUnusedSymbols(RelativeBound relative) {
  std::vector<Var> position = indices<Var>(relative.inputs.size() + relative.symbols.size());
  std::vector<Symbol> used;
  for (const Var variable : variablesOf(relative.bound)) {
    if (variable < relative.inputs.size())
      continue;
    position[variable] = relative.inputs.size() + used.size();
    used.push_back(relative.symbols[variable - relative.inputs.size()]);
  }
  relative.bound = renamed(relative.bound, position);
  relative.symbols = std::move(used);
  return relative;
}

} // namespace phasebound::driver
