#include "frontend/c/tree/unit.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "core/support/graph.hpp"
#include "frontend/c/tree/callbacks.hpp"
#include "frontend/c/tree/function_pointers.hpp"
#include "frontend/c/tree/idioms.hpp"
#include "frontend/c/tree/library_functions.hpp"
#include "frontend/c/tree/side_effects.hpp"

#include <span>

namespace phasebound::frontend::c {
namespace {

using namespace core;

void numberPointerCalls(Syntax& node, std::size_t& count) {
  if (node.is(Construct::call) && node.id.empty())
    node.value = std::to_string(count++);
  for (Syntax& child : node.children)
    numberPointerCalls(child, count);
}

} // namespace

bool isStore(const Syntax& node) {
  return node.is(Construct::assignment) || node.is(Construct::update) || node.is(Construct::increment);
}

std::vector<std::string> wordsIn(std::string text) {
  std::ranges::replace_if(text, [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; }, ' ');
  return split(text, ' ');
}

const Syntax* initialiserOf(const Syntax& declaration) {
  const bool hasOne = !declaration.children.empty() && declaration.children[0].has(Mark::isExpression);
  return hasOne ? declaration.children.data() : nullptr;
}

const Syntax& bodyOf(const Syntax& function) {
  return *std::ranges::find_if(function.children, [](const Syntax& child) { return child.is(Construct::block); });
}

const Syntax& objectOf(const Syntax& node) {
  return node.is(Construct::transparent) ? objectOf(node.children.at(0)) : node;
}

Unit::Unit(Syntax root, bool assumesHooks)
    : root_(std::move(root)), assumesHooks_(assumesHooks), inverseLinks_(inverseLinksIn(root_)) {
  std::size_t pointerCalls = 0;
  numberPointerCalls(root_, pointerCalls);
  root_.forEach([&](const Syntax& node) { declare(node); });
  root_.forEach([&](const Syntax& node) { findStartAndExit(node); });
  findUses(root_);
  findUsesOfGlobals(root_, false, false);
  const auto functionsAmong = [&](const std::vector<std::string>& symbols) {
    std::set<std::string> names;
    for (const std::string& symbol : symbols)
      if (pointedToFunctions_.contains(nameOf(symbol)) && !callbacks_.contains(nameOf(symbol)))
        names.insert(nameOf(symbol));
    return names;
  };
  const AddressFlows flows = addressFlowsOf(root_, *this);
  callbacks_ = functionsAmong(flows.escaping);
  for (const auto& [call, symbols] : flows.called)
    pointerTargets_[call] = functionsAmong(symbols);
  // Assembly code outside a function may give any symbol a second name.
  for (const Syntax& top : root_.children) {
    for (const std::string& word : top.is(Construct::assembly) ? wordsIn(top.value) : std::vector<std::string>()) {
      if (globals_.contains(word)) {
        globals_[word].integer.reset();
        globals_[word].isVolatile = true;
      }
      if (definitions_.contains(word))
        callbacks_.insert(nameOf(word));
    }
  }
  // Assembly code outside a function may also fill a table.
  const bool hasAssembly = any(root_.children, [](const Syntax& top) { return top.is(Construct::assembly); });
  if (assumesHooks && pointerCalls > 0 && !hasAssembly)
    for (auto& [number, call] : pointerCallsOf(*this))
      pointerCalls_[number] = std::make_shared<const PointerCall>(std::move(call));
  findCalls();
}

const PointerCall* Unit::pointerCall(const Syntax& call) const {
  const auto found = call.id.empty() ? pointerCalls_.find(call.value) : pointerCalls_.end();
  return found == pointerCalls_.end() ? nullptr : found->second.get();
}

void Unit::declare(const Syntax& node) {
  spend(2);
  // In avr-libc and picolibc, a program makes such a stream by filling in a FILE.
  hasCustomStreams_ = hasCustomStreams_ || (node.is(Construct::functionName) && customisesStreams(node.id)) ||
                      (node.is(Construct::variable) && node.has(Mark::isDefinition) && !node.has(Mark::isPointer) &&
                       node.facts.record == "struct __file");
  if (node.is(Construct::function) && node.has(Mark::isRedirected) && !obstacle_)
    obstacle_ = node.line;
  if (node.is(Construct::function) && node.has(Mark::isDefinition)) {
    const bool isNew = functions_.insert_or_assign(node.name, &node).second;
    if (isNew && node.has(Mark::isOwn))
      ownFunctions_.push_back(node.name);
    else if (isNew && node.has(Mark::isIncluded) && !node.has(Mark::repeatsAnother))
      includedFunctions_.push_back(node.name);
    definitions_[node.id] = node.name;
  } else if (node.is("EnumDecl")) {
    std::pair<const Syntax*, std::size_t> next;
    for (const Syntax& child : node.children) {
      if (const Syntax* initialiser = initialiserOf(child))
        next = {initialiser, 0};
      if (child.is("EnumConstantDecl"))
        enumerators_[child.id] = {next.first, next.second++};
    }
  } else if (node.is(Construct::variable) && node.has(Mark::isStatic)) {
    declareGlobal(node);
  }
}

void Unit::declareGlobal(const Syntax& node) {
  const auto [entry, isNew] = globals_.try_emplace(
      node.id,
      Global{
          .name = node.name, .type = node.type, .isExternal = false, .integer = node.facts.integer, .isConst = true});
  if (isNew)
    globalKeys_.push_back(node.id);
  // The aliases of a variable may differ from it in type.
  Global& global = entry->second;
  global.isVolatile = global.isVolatile || node.has(Mark::isVolatile) || node.facts.integer != global.integer;
  if (global.isVolatile)
    global.integer.reset();
  if (global.declaration == nullptr || node.facts.size > global.declaration->facts.size)
    global.declaration = &node;
  global.isConst = global.isConst && node.has(Mark::isConst);
  global.isExternal = global.isExternal || node.has(Mark::isExternal);
  if (node.has(Mark::isDefinition) && !node.has(Mark::isWeak)) {
    global.isDefined = true;
    global.initialiser = node.isMarked ? initialiserOf(node) : global.initialiser;
  }
}

void Unit::findUses(const Syntax& node) {
  spend(2);
  if (!node.facts.constant.empty())
    return;
  if (node.is(Construct::functionName)) {
    addressed_.insert(nameOf(node.id));
    if (definitions_.contains(node.id))
      pointedToFunctions_.insert(nameOf(node.id));
    pointsToTheUnknown_ = pointsToTheUnknown_ || node.has(Mark::isRedirected) || node.has(Mark::returnsTwice) ||
                          contains(std::array{Intrinsic::assertion, Intrinsic::failure}, intrinsic(node.id)) ||
                          (node.id == "exit" && !destructors_.empty());
  }
  if (node.is(Construct::addressOf) || node.is(Construct::assembly))
    for (const Syntax& child : node.children)
      if (objectOf(child).is(Construct::variableName))
        addressed_.insert(objectOf(child).id);
  if (node.is(Construct::assembly))
    for (const std::string& word : wordsIn(node.value))
      if (globals_.contains(word)) {
        addressed_.insert(word);
        globals_[word].isOnlyRead = false;
      }
  const std::string callee = node.is(Construct::call) ? calleeOf(node) : "";
  hasAssertions_ = hasAssertions_ || contains(std::array{Intrinsic::assertion, Intrinsic::failure}, intrinsic(callee));
  hasExitHandlers_ = hasExitHandlers_ || callee.ends_with("atexit") || callee == "on_exit";
  for (const Syntax& child : std::span(node.children).subspan(callee.empty() ? 0 : 1))
    findUses(child);
}

/// `node` may be a place that is only read, or one that is read or stored to without its address being kept.
void Unit::findUsesOfGlobals(const Syntax& node, bool isRead, bool isAccessed) {
  spend(2);
  if (!node.facts.constant.empty())
    return;
  if (const auto global = node.is(Construct::variableName) ? globals_.find(node.id) : globals_.end();
      global != globals_.end()) {
    global->second.isOnlyRead = global->second.isOnlyRead && isRead;
    if (!isAccessed)
      addressed_.insert(node.id);
  }
  for (const Syntax& child : node.children) {
    const bool decays = child.operation == "ArrayToPointerDecay";
    if (node.is(Construct::subscript) && decays)
      findUsesOfGlobals(child.children.at(0), isRead, isAccessed);
    else if (node.is("ParenExpr") || (node.is(Construct::member) && !node.isMarked))
      findUsesOfGlobals(child, isRead, isAccessed);
    else
      findUsesOfGlobals(child, node.operation == "LValueToRValue",
                        node.operation == "LValueToRValue" || (isStore(node) && &child == node.children.data()) ||
                            node.operation == "ToVoid");
  }
}

void Unit::findStartAndExit(const Syntax& declaration) {
  if (!declaration.has(Mark::runsAtStart) && !declaration.has(Mark::runsAtExit))
    return;
  const auto add = [&](const Syntax& function) {
    if (definitions_.contains(function.id) && declaration.has(Mark::runsAtStart))
      constructors_.push_back(nameOf(function.id));
    if (definitions_.contains(function.id) && declaration.has(Mark::runsAtExit))
      destructors_.push_back(nameOf(function.id));
  };
  if (declaration.is(Construct::variable))
    declaration.forEach(add);
  else if (declaration.is(Construct::function) && declaration.has(Mark::isDefinition))
    add(declaration);
}

void Unit::findCalls() {
  const auto names = mapped(functions_, [](const auto& entry) { return entry.first; });
  Graph graph(names.size());
  for (Node caller = 0; caller < names.size(); ++caller) {
    std::set<std::string> callees;
    functions_.at(names[caller])->forEachEvaluated([&](const Syntax& node) {
      for (const std::string& callee : node.is(Construct::call) ? targetsOf(node) : std::vector<std::string>())
        callees.insert(callee);
    });
    for (const std::string& callee : callees)
      graph.addArc(caller, static_cast<Node>(std::ranges::lower_bound(names, callee) - names.begin()));
  }
  const Components components = graph.components();
  std::vector<std::vector<std::string>> calleesFirst;
  for (std::size_t i = components.members.size(); i-- > 0;) {
    calleesFirst.push_back(mapped(components.members[i], [&](Node member) { return names[member]; }));
    if (components.cyclic[i])
      recursive_.insert(calleesFirst.back().begin(), calleesFirst.back().end());
  }
  sideEffects_ = std::make_shared<const SideEffectTable>(*this, calleesFirst);
}

std::vector<std::string> Unit::targetsOf(const Syntax& call) const {
  const std::string callee = calleeOf(call);
  std::vector<std::string> targets;
  if (mayCallBack(call))
    append(targets, callbacks_);
  if (const PointerCall* own = pointerCall(call)) {
    append(targets, own->targets);
    append(targets, own->handed);
  } else // The call may be a copy of one in the tree.
    if (const auto known = pointerTargets_.find(&call); callee.empty())
      append(targets, known == pointerTargets_.end() ? pointedToFunctions_ : known->second);
  if (functions_.contains(callee))
    targets.push_back(callee);
  else if (callee == "exit")
    append(targets, destructors_);
  append(targets, replacementsRunBy(call));
  spend(1 + 4 * targets.size());
  return targets;
}

std::vector<std::string> Unit::replacementsRunBy(const Syntax& call) const {
  const std::string callee = calleeOf(call);
  std::vector<std::string> names;
  if (callee.empty() || functions_.contains(callee) || intrinsic(callee) != Intrinsic::none)
    return names;
  for (const std::string& symbol : replaceableCalleesOf(callee, call))
    if (const auto found = definitions_.find(symbol);
        found != definitions_.end() && functions_.at(found->second)->has(Mark::isExternal))
      appendNew(names, found->second);
  // These two take one block, and nothing else, from an allocator that the program has replaced.
  if (const std::string name = plainName(callee); (name == "strdup" || name == "strndup") && contains(names, "malloc"))
    std::erase_if(names, [&](const std::string& each) { return each != "malloc" && !each.ends_with(name); });
  return names;
}

const Syntax* Unit::function(const std::string& name) const {
  const auto found = functions_.find(name);
  return found == functions_.end() ? nullptr : found->second;
}

std::string Unit::nameOf(const std::string& symbol) const {
  constexpr std::string_view builtin = "__builtin_";
  // A compiler may turn `__builtin_memcpy` into a call of `memcpy`.
  const bool mayBeACall = symbol.starts_with("__builtin_mem") || symbol.starts_with("__builtin_str");
  const auto found = definitions_.find(mayBeACall ? symbol.substr(builtin.size()) : symbol);
  return found == definitions_.end() ? symbol : found->second;
}

std::string Unit::calleeOf(const Syntax& call) const {
  return nameOf(call.id);
}

std::optional<std::string> Unit::functionNamedIn(const Syntax& assembly) const {
  for (const std::string& word : wordsIn(assembly.value))
    if (definitions_.contains(word))
      return word;
  return std::nullopt;
}

Intrinsic Unit::intrinsic(const std::string& name) const {
  using enum Intrinsic;
  static const std::map<std::string, Intrinsic> known{{"assume", assume},
                                                      {"__VERIFIER_assume", assume},
                                                      {"assert", assertion},
                                                      {"__VERIFIER_assert", assertion},
                                                      {"__assert_fail", failure},
                                                      {"__assert_func", failure},
                                                      {"__assert_rtn", failure},
                                                      {"__assert", failure},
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
  if (name.find("setjmp") != std::string::npos || name == "getcontext" || name == "swapcontext")
    return longJump;
  if (name.starts_with("__VERIFIER_nondet_"))
    return arbitrary;
  return known.contains(name) ? known.at(name) : none;
}

bool Unit::mayCallBack(const Syntax& call) const {
  if (const PointerCall* own = pointerCall(call))
    return own->outside == PointerCall::Outside::anything;
  const std::string callee = calleeOf(call);
  if (callee.empty() || functions_.contains(callee))
    return callee.empty() || call.has(Mark::isWeak);
  if (callee == "exit")
    return hasExitHandlers_ || hasCustomStreams_;
  if (hasCustomStreams_ && (usesStream(callee) || plainName(callee).ends_with("printf")))
    return true;
  const Intrinsic meaning = intrinsic(callee);
  return (meaning == Intrinsic::none || meaning == Intrinsic::tick) && !neverCallsBack(callee, call);
}

std::string Unit::keyOf(const Syntax& variable) const {
  return variable.id;
}

const Global* Unit::global(const std::string& key) const {
  const auto found = globals_.find(key);
  return found == globals_.end() ? nullptr : &found->second;
}

bool Unit::isExposed(const std::string& key) const {
  const Global* variable = global(key);
  if (variable != nullptr && variable->isConst)
    return false;
  return addressed_.contains(key) || (variable != nullptr && variable->isExternal);
}

std::optional<std::pair<const Syntax*, std::size_t>> Unit::enumerator(const Syntax& reference) const {
  const auto found = enumerators_.find(reference.id);
  return found == enumerators_.end() ? std::nullopt : std::optional(found->second);
}

bool Unit::goesThroughPointer(const Syntax& place) {
  const Syntax& node = objectOf(place);
  if (node.is(Construct::member))
    return node.isMarked || goesThroughPointer(node.children.at(0));
  if (node.is(Construct::subscript))
    return !objectOf(node.children.at(0)).has(Mark::isArray) || goesThroughPointer(node.children.at(0));
  return !node.is(Construct::variableName);
}

} // namespace phasebound::frontend::c
