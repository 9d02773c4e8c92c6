#include "frontend/c/tree/syntax.hpp"

namespace phasebound::frontend::c {

const Syntax& Syntax::bare() const {
  const Syntax* node = this;
  while (node->is("ParenExpr") || node->is("ImplicitCastExpr") || node->operation == "__extension__")
    node = &node->children.at(0);
  return *node;
}

} // namespace phasebound::frontend::c
