#include "frontend/c/tree/idioms.hpp"

#include "core/support/containers.hpp"

#include <array>
#include <span>

namespace phasebound::frontend::c {
namespace {

using namespace core;

/// Whether evaluating it changes nothing, and depends on nothing that may change by itself.
bool isRepeatable(const Syntax& node, const Unit& unit) {
  using enum Construct;
  if (!node.facts.constant.empty())
    return true;
  const auto isEachRepeatable = [&](std::size_t first) {
    return all(std::span(node.children).subspan(first), [&](const Syntax& part) { return isRepeatable(part, unit); });
  };
  if (node.is(call)) {
    const std::string name = unit.calleeOf(node);
    const Syntax* callee = unit.function(name);
    if (callee == nullptr || node.has(Mark::isWeak) || callee->has(Mark::isWeak) || unit.isRecursive(name) ||
        unit.intrinsic(name) != Intrinsic::none || !isEachRepeatable(1))
      return false;
    const std::vector<Syntax>& body = bodyOf(*callee).children;
    return all(callee->children, [](const Syntax& part) { return part.is(block) || part.children.empty(); }) &&
           body.size() == 1 && body[0].is(returnFrom) && body[0].children.size() == 1 &&
           isRepeatable(body[0].children[0], unit);
  }
  const Global* global = node.is(variableName) ? unit.global(unit.keyOf(node)) : nullptr;
  return !node.has(Mark::isVolatile) && (global == nullptr || !global->isVolatile) &&
         node.type.find("_Atomic") == std::string::npos &&
         contains(std::array{transparent, variableName, conversion, arithmetic, comparison, logical, negation, choice,
                             dereference, member, subscript},
                  node.facts.construct) &&
         isEachRepeatable(0);
}

bool callsOrLoads(const Syntax& node) {
  return node.facts.constant.empty() && (node.is(Construct::call) || node.is(Construct::subscript) ||
                                         node.is(Construct::dereference) || any(node.children, callsOrLoads));
}

/// A member that points to its own record's type.
bool isLink(const Syntax& node) {
  return node.is(Construct::member) && node.has(Mark::isPointer) && node.facts.record == node.otherType;
}

std::string fieldOf(const Syntax& link) {
  return link.otherType + "." + link.name;
}

const Syntax& nodeOf(const Syntax& link) {
  return objectOf(link.children.at(0));
}

} // namespace

bool areAlike(const Syntax& a, const Syntax& b) {
  if (a.is("ParenExpr") || b.is("ParenExpr"))
    return a.is("ParenExpr") ? areAlike(a.children.at(0), b) : areAlike(a, b.children.at(0));
  const auto keyOf = [](const Syntax& node) {
    return std::tie(node.kind, node.id, node.name, node.type, node.otherType, node.operation, node.value, node.isMarked,
                    node.facts.constant);
  };
  return keyOf(a) == keyOf(b) && (!a.facts.constant.empty() || std::ranges::equal(a.children, b.children, areAlike));
}

bool choosesComparedValue(const Syntax& choice, const Unit& unit) {
  const Syntax& test = objectOf(choice.children.at(0));
  return choice.is(Construct::choice) && test.is(Construct::comparison) && test.facts.constant.empty() &&
         any(test.children,
             [&](const Syntax& side) {
               return side.facts.integer && callsOrLoads(side) &&
                      (areAlike(side, choice.children.at(1)) || areAlike(side, choice.children.at(2)));
             }) &&
         isRepeatable(choice, unit);
}

std::set<std::pair<std::string, std::string>> inverseLinksIn(const Syntax& root) {
  std::set<std::pair<std::string, std::string>> pairs;
  const auto note = [&](const Syntax& one, const Syntax& other) {
    if (one.otherType == other.otherType && one.name != other.name)
      pairs.insert({{fieldOf(one), fieldOf(other)}, {fieldOf(other), fieldOf(one)}});
  };
  for (const Syntax& function : root.children) {
    // Each link that is set, and its new value.
    std::vector<std::pair<const Syntax*, const Syntax*>> stores;
    function.forEach([&](const Syntax& node) {
      if (node.is(Construct::assignment) && isLink(objectOf(node.children.at(0))))
        stores.emplace_back(&objectOf(node.children[0]), &objectOf(node.children.at(1)));
    });
    for (const auto& [link, value] : stores) {
      const Syntax& node = nodeOf(*link);
      // a->next->prev = a;
      if (isLink(node) && areAlike(nodeOf(node), *value))
        note(*link, node);
      // a->next = b; b->prev = a; where `a` and `b` may also be the two neighbours of a node that is taken out.
      for (const auto& [other, otherValue] : stores)
        if (areAlike(node, *otherValue) && areAlike(nodeOf(*other), *value))
          note(*link, *other);
    }
  }
  return pairs;
}

} // namespace phasebound::frontend::c
