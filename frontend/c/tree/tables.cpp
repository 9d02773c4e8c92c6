#include "frontend/c/tree/tables.hpp"

namespace phasebound::frontend::c {

std::optional<std::vector<const Syntax*>> fixedItemsAt(const Syntax& place, const Unit& unit) {
  const Syntax& node = objectOf(place);
  if (node.is(Construct::variableName)) {
    const Global* global = unit.global(node.id);
    const bool isFixed = global != nullptr && global->initialiser != nullptr && !global->isVolatile &&
                         (global->isConst || (global->isOnlyRead && !global->isExternal));
    return isFixed ? std::optional(std::vector{global->initialiser}) : std::nullopt;
  }
  const bool isElement = node.is(Construct::subscript);
  const auto wholes =
      (isElement || node.is(Construct::member)) && !Unit::goesThroughPointer(node) && !node.has(Mark::isInUnion)
          ? fixedItemsAt(node.children.at(0), unit)
          : std::nullopt;
  if (!wholes)
    return std::nullopt;
  const auto index = isElement ? core::Rational::parse(node.children.at(1).facts.constant) : std::nullopt;
  std::vector<const Syntax*> items;
  for (const Syntax* whole : *wholes) {
    if (whole->kind.empty() || whole->is("ImplicitValueInitExpr"))
      continue;
    if (!whole->is("InitListExpr") || whole->has(Mark::isInUnion) || whole->facts.plainType.empty() ||
        whole->has(Mark::isRecord) == isElement || (!isElement && whole->facts.record != node.otherType))
      return std::nullopt;
    for (const Syntax& item : whole->children)
      if (isElement ? !index || *index * node.facts.size == item.facts.position
                    : item.facts.position == node.facts.offset)
        items.push_back(&item);
  }
  return items;
}

} // namespace phasebound::frontend::c
