#include "frontend/c/lowering/named.hpp"

#include "core/support/containers.hpp"

namespace phasebound::frontend::c {
namespace {

std::optional<Syntax> variableNamed(const std::string& name, const Syntax& function, const Unit& unit) {
  std::vector<const Syntax*> found;
  function.forEach([&](const Syntax& node) {
    if ((node.is(Construct::variable) || node.is(Construct::parameter)) && node.name == name)
      found.push_back(&node);
  });
  if (const auto key = keyOfGlobal(unit, name); found.empty() && key)
    found.push_back(unit.global(*key)->declaration);
  if (found.size() != 1)
    return std::nullopt;
  Syntax use{.id = found[0]->id,
             .name = name,
             .operation = found[0]->is(Construct::parameter) ? "ParmVarDecl" : "",
             .facts = found[0]->facts};
  use.facts.construct = Construct::variableName;
  return use;
}

/// The first expression of the program that `fits`, without its operands. It lends its type to another.
std::optional<Syntax> patternIn(const Unit& unit, const std::function<bool(const Syntax&)>& fits) {
  const Syntax* found = nullptr;
  unit.root().forEach([&](const Syntax& node) { found = found == nullptr && fits(node) ? &node : found; });
  if (found == nullptr)
    return std::nullopt;
  Syntax pattern = *found;
  pattern.children.clear();
  return pattern;
}

std::optional<Syntax> elementNamed(Syntax base, const std::string& index, const Unit& unit) {
  auto element = patternIn(unit, [&](const Syntax& node) {
    return node.has(Mark::isExpression) && node.facts.plainType == base.facts.innerType &&
           !node.has(Mark::isBitField) && !node.has(Mark::isVolatile) && node.facts.size == base.facts.stride;
  });
  if (!element || !(base.has(Mark::isPointer) || base.has(Mark::isArray)))
    return std::nullopt;
  if (base.has(Mark::isArray)) {
    Syntax decayed{.operation = "ArrayToPointerDecay", .facts = base.facts};
    decayed.facts.construct = Construct::transparent;
    decayed.facts.unmark(Mark::isArray);
    decayed.facts.mark(Mark::isPointer);
    decayed.children.push_back(std::move(base));
    base = std::move(decayed);
  }
  Syntax result{.facts = element->facts};
  result.facts.construct = Construct::subscript;
  result.facts.constant.clear();
  result.children = {std::move(base),
                     {.facts = {.integer = IntegerType{.bits = 64}, .constant = index == "*" ? "" : index}}};
  return result;
}

} // namespace

std::optional<std::string> keyOfGlobal(const Unit& unit, const std::string& name) {
  const auto keys = core::filtered(unit.globalKeys(), [&](const std::string& key) {
    return !key.starts_with('#') && unit.global(key)->name == name;
  });
  return keys.size() == 1 ? std::optional(keys[0]) : std::nullopt;
}

std::optional<Syntax> placeNamed(const std::string& name, const Syntax& function, const Unit& unit) {
  const std::size_t last = name.find_last_of(".>[");
  if (last == std::string::npos)
    return variableNamed(name, function, unit);
  const bool isArrow = name[last] == '>';
  auto base = placeNamed(name.substr(0, last - (isArrow ? 1 : 0)), function, unit);
  if (!base)
    return std::nullopt;
  if (name[last] == '[')
    return elementNamed(std::move(*base), name.substr(last + 1, name.size() - last - 2), unit);
  auto member = patternIn(unit, [&](const Syntax& node) {
    return node.is(Construct::member) && node.otherType == base->facts.record && node.name == name.substr(last + 1);
  });
  if (!member || !base->has(isArrow ? Mark::isPointer : Mark::isRecord))
    return std::nullopt;
  member->isMarked = isArrow;
  member->facts.constant.clear();
  member->children = {std::move(*base)};
  return member;
}

} // namespace phasebound::frontend::c
