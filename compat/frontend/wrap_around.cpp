#include "compat/frontend/wrap_around.hpp"

namespace phasebound::frontend::c {

std::vector<std::size_t> wrappingLines(const Draft& draft) {
  auto lines = mapped(draft.unsignedValues,
                      [&](const Draft::Unsigned& value) { return draft.graph.actions[value.action].line; });
  sortUnique(lines);
  return lines;
}

} // namespace phasebound::frontend::c
