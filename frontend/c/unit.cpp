#include "phasebound/frontend/c/unit.hpp"

#include "phasebound/core/support/budget.hpp"
#include "phasebound/core/support/containers.hpp"
#include "phasebound/core/support/graph.hpp"
#include "phasebound/frontend/c/types.hpp"

#include <span>

namespace phasebound::frontend::c {
namespace {

using namespace core;

bool isStore(const Syntax& node) {
  return node.is("CompoundAssignOperator") || (node.is("BinaryOperator") && node.operation == "=") ||
         (node.is("UnaryOperator") && (node.operation == "++" || node.operation == "--"));
}

bool isArray(const Syntax& node) {
  return node.type.ends_with(']') && node.type.find("(*") == std::string::npos;
}

} // namespace

const Syntax* initialiserOf(const Syntax& declaration) {
  const bool hasOne = !declaration.children.empty() && (declaration.isMarked || declaration.is("EnumConstantDecl")) &&
                      !declaration.children[0].type.empty();
  return hasOne ? declaration.children.data() : nullptr;
}

const Syntax& bodyOf(const Syntax& function) {
  return *std::ranges::find(function.children, "CompoundStmt", &Syntax::kind);
}

void Effects::add(const Effects& other) {
  spend(1 + other.touched.size());
  touched.insert(other.touched.begin(), other.touched.end());
  written.insert(other.written.begin(), other.written.end());
  writesMemory = writesMemory || other.writesMemory;

  mayEndTheRun = mayEndTheRun || other.mayEndTheRun;
}

Unit::Unit(Syntax root) : root_(std::move(root)) {
  for (const Syntax& top : root_.children)
    top.forEach([&](const Syntax& node) { declare(node, &node == &top); });
  findAddresses(root_);
  findCalls();
}

void Unit::declare(const Syntax& node, bool isTopLevel) {
  constexpr std::array redirections{"AliasAttr", "AsmLabelAttr",     "ConstructorAttr", "DestructorAttr",
                                    "IFuncAttr", "OverloadableAttr", "WeakAttr",        "WeakRefAttr"};
  if (node.line != 0 && any(node.children, [&](const Syntax& child) { return contains(redirections, child.kind); }))
    obstacle_ = node.line;
  if (node.is("FunctionDecl")) {

    if (contains(mapped(node.children, &Syntax::kind), "CompoundStmt")) {
      functions_[node.name] = &node;
      if (node.line != 0)
        appendNew(ownFunctions_, node.name);
    }
  } else if (node.is("EnumDecl")) {
    std::pair<const Syntax*, std::size_t> next;
    for (const Syntax& child : node.children) {
      if (const Syntax* initialiser = initialiserOf(child))
        next = {initialiser, 0};
      if (child.is("EnumConstantDecl"))
        enumerators_[child.id] = {next.first, next.second++};
    }
  } else if (node.is("VarDecl") && (isTopLevel || node.operation == "static" || node.operation == "extern")) {
    const std::string key = keys_[node.id] = isTopLevel || node.operation == "extern" ? node.name : node.id;
    const auto [entry, isNew] = globals_.try_emplace(key, Global{node.name, node.type});
    if (isNew)
      globalKeys_.push_back(key);
    Global& global = entry->second;
    global.initialiser = node.isMarked ? initialiserOf(node) : global.initialiser;
    global.isDefined = global.isDefined || node.isMarked || node.operation != "extern";
    global.isExternal = global.isExternal && node.operation != "static";
  }
}

void Unit::findAddresses(const Syntax& node) {
  if (node.operation == "FunctionDecl" && functions_.contains(node.name))
    pointedToFunctions_.insert(node.name);
  if (node.operation == "FunctionDecl" && node.name == "tick")
    obstacle_ = node.line;
  // What picks one of its operands may hide a variable, so all below it count.
  const bool takesAddress = (node.is("UnaryOperator") && node.operation == "&") || node.is("GCCAsmStmt");
  const bool isIndirect =
      node.is("GenericSelectionExpr") || node.is("ChooseExpr") ||
      (node.is("UnaryOperator") && node.operation.starts_with("__") && node.operation != "__extension__");
  for (const Syntax& child : node.children) {
    if (takesAddress && child.bare().is("DeclRefExpr"))
      addressed_.insert(keyOf(child.bare()));
    if (isIndirect)
      child.forEach([&](const Syntax& below) { addressed_.insert(keyOf(below)); });
    if (!node.is("CallExpr") || &child != node.children.data() || calleeOf(node).empty())
      findAddresses(child);
  }
}

void Unit::findCalls() {
  const auto names = mapped(functions_, [](const auto& entry) { return entry.first; });
  Graph graph(names.size());
  for (Node caller = 0; caller < names.size(); ++caller) {
    effects_[names[caller]] = {};
    functions_.at(names[caller])->forEach([&](const Syntax& node) {
      for (const std::string& callee : node.is("CallExpr") ? targetsOf(node) : std::vector<std::string>())

        graph.addArc(caller, static_cast<Node>(std::ranges::lower_bound(names, callee) - names.begin()));
    });
  }
  const Components components = graph.components();
  for (std::size_t i = components.members.size(); i-- > 0;) {
    Effects shared;
    for (const Node member : components.members[i])
      shared.add(effectsOf(*functions_.at(names[member])));
    for (const Node member : components.members[i]) {
      effects_[names[member]] = shared;
      if (components.cyclic[i])
        recursive_.insert(names[member]);
    }
  }
}

std::vector<std::string> Unit::targetsOf(const Syntax& call) const {
  if (mayCallBack(call))
    return {pointedToFunctions_.begin(), pointedToFunctions_.end()};
  const std::string callee = calleeOf(call);
  return functions_.contains(callee) ? std::vector{callee} : std::vector<std::string>();
}

const Syntax* Unit::function(const std::string& name) const {
  const auto found = functions_.find(name);
  return found == functions_.end() ? nullptr : found->second;
}

std::string Unit::calleeOf(const Syntax& call) const {
  const Syntax& callee = call.children.at(0).bare();
  return callee.operation == "FunctionDecl" ? callee.name : "";
}

Intrinsic Unit::intrinsic(const std::string& name) const {
  using enum Intrinsic;
  static const std::map<std::string, Intrinsic> known{{"assume", assume},
                                                      {"__VERIFIER_assume", assume},

                                                      {"assert", assertion},
                                                      {"__VERIFIER_assert", assertion},
                                                      {"__assert_fail", failure},
                                                      {"__VERIFIER_error", failure},
                                                      {"reach_error", failure},
                                                      {"exit", exit},
                                                      {"_Exit", exit},
                                                      {"abort", exit},
                                                      {"__builtin_unreachable", exit},
                                                      {"__builtin_trap", exit},
                                                      {"__builtin_expect", expect},
                                                      {"__builtin_assume", unevaluated},
                                                      {"__builtin_constant_p", unevaluated},
                                                      {"__builtin_object_size", unevaluated},
                                                      {"__builtin_dynamic_object_size", unevaluated},
                                                      {"__builtin_classify_type", unevaluated}};
  if (name == "tick" || functions_.contains(name))
    return name == "tick" ? tick : none;
  if (name.find("setjmp") != std::string::npos || name == "getcontext")
    return longJump;
  if (name.starts_with("__VERIFIER_nondet_"))
    return arbitrary;
  return known.contains(name) ? known.at(name) : none;
}

bool Unit::mayCallBack(const Syntax& call) const {
  const std::string callee = calleeOf(call);
  return callee.empty() || (!functions_.contains(callee) && mayPassAFunction(call));
}

bool Unit::mayPassAFunction(const Syntax& call) {
  return any(std::span(call.children).subspan(1), [](const Syntax& argument) {
    bool namesOne = false;
    argument.forEach([&](const Syntax& node) { namesOne = namesOne || node.operation == "PointerToIntegral"; });
    const bool isNumber = integerType(argument.type) || argument.type == "float" || argument.type == "double";
    return namesOne || !(isNumber || argument.bare().is("StringLiteral"));
  });
}

std::string Unit::keyOf(const Syntax& variable) const {
  const auto found = keys_.find(variable.id);
  return found == keys_.end() ? variable.id : found->second;
}

const Global* Unit::global(const std::string& key) const {
  const auto found = globals_.find(key);
  return found == globals_.end() ? nullptr : &found->second;
}

bool Unit::isExposed(const std::string& key) const {
  const Global* variable = global(key);
  if (variable != nullptr && hasQualifier(variable->type, "const"))
    return false;
  return addressed_.contains(key) || (variable != nullptr && variable->isExternal);
}

std::optional<std::pair<const Syntax*, std::size_t>> Unit::enumerator(const Syntax& reference) const {
  const auto found = enumerators_.find(reference.id);
  return found == enumerators_.end() ? std::nullopt : std::optional(found->second);
}

bool Unit::goesThroughPointer(const Syntax& place) {
  const Syntax& node = place.bare();
  if (node.is("MemberExpr"))
    return node.isMarked || goesThroughPointer(node.children.at(0));
  if (node.is("ArraySubscriptExpr"))
    return !isArray(node.children.at(0).bare()) || goesThroughPointer(node.children.at(0));
  return !node.is("DeclRefExpr");
}

void Unit::addOwnEffects(const Syntax& node, Effects& effects) const {
  const auto isShared = [&](const Syntax& variable) {
    return variable.is("DeclRefExpr") && integerType(variable.type) &&
           (global(keyOf(variable)) != nullptr || isExposed(keyOf(variable)));
  };
  if (isShared(node))
    effects.touched.insert(keyOf(node));
  if (isStore(node) && isShared(node.children.at(0).bare()))
    effects.written.insert(keyOf(node.children.at(0).bare()));
  if ((isStore(node) && goesThroughPointer(node.children.at(0))) || node.is("GCCAsmStmt") || node.is("AtomicExpr"))
    effects.writesMemory = true;
  if (!node.is("CallExpr"))
    return;
  for (const std::string& callee : targetsOf(node))
    if (const auto known = effects_.find(callee); known != effects_.end())
      effects.add(known->second);
  const std::string callee = calleeOf(node);
  const Intrinsic meaning = intrinsic(callee);
  effects.writesMemory = effects.writesMemory || (meaning == Intrinsic::none && !functions_.contains(callee));
  effects.mayEndTheRun = effects.mayEndTheRun || (meaning >= Intrinsic::assume && meaning <= Intrinsic::exit);
}

Effects Unit::effectsOf(const Syntax& node) const {
  Effects effects;
  node.forEach([&](const Syntax& below) {
    spend(1);
    addOwnEffects(below, effects);
  });
  return effects;
}

} // namespace phasebound::frontend::c
