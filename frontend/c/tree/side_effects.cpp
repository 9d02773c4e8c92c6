#include "frontend/c/tree/side_effects.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {

void VariableSet::insert(std::size_t variable) {
  blocks_.resize(std::max(blocks_.size(), variable / width + 1));
  blocks_[variable / width].set(variable % width);
}

void VariableSet::insert(const VariableSet& other) {
  blocks_.resize(std::max(blocks_.size(), other.blocks_.size()));
  for (std::size_t i = 0; i < other.blocks_.size(); ++i)
    blocks_[i] |= other.blocks_[i];
}

bool VariableSet::contains(std::size_t variable) const {
  return variable / width < blocks_.size() && blocks_[variable / width][variable % width];
}

bool VariableSet::includes(const VariableSet& other) const {
  VariableSet both = other;
  both.insert(*this);
  return both.size() == size();
}

std::size_t VariableSet::size() const {
  std::size_t count = 0;
  for (const auto& block : blocks_)
    count += block.count();
  return count;
}

void SideEffects::add(const SideEffects& other) {
  core::spend(1);
  touched.insert(other.touched);
  written.insert(other.written);
  others.insert(other.others);
  writesMemory = writesMemory || other.writesMemory;
  mayEndTheRun = mayEndTheRun || other.mayEndTheRun;
  mayAssert = mayAssert || other.mayAssert;
  usesMemory = usesMemory || other.usesMemory;
}

SideEffectTable::SideEffectTable(const Unit& unit, const std::vector<std::vector<std::string>>& components)
    : unit_(unit) {
  const auto number = [&](const std::string& key) {
    if (numbers_.try_emplace(key, keys_.size()).second)
      keys_.push_back(key);
  };
  std::ranges::for_each(unit.globalKeys(), number);
  unit.root().forEach([&](const Syntax& node) {
    if (isShared(node))
      number(node.id);
  });
  for (const std::vector<std::string>& members : components) {
    SideEffects effects;
    for (const std::string& member : members)
      effects.add(of(*unit.function(member)));
    for (const std::string& member : members)
      componentOf_[member] = shared_.size();
    shared_.push_back(std::move(effects));
  }
}

SideEffects SideEffectTable::of(const Syntax& node) const {
  SideEffects effects;
  node.forEachEvaluated([&](const Syntax& below) {
    core::spend(2);
    addOwn(below, effects);
  });
  return effects;
}

bool SideEffectTable::has(const VariableSet& set, const std::string& key) const {
  const auto found = numbers_.find(key);
  return found != numbers_.end() && set.contains(found->second);
}

std::vector<std::string> SideEffectTable::keysOf(const VariableSet& set) const {
  std::vector<std::string> keys;
  for (std::size_t i = 0; i < keys_.size(); ++i)
    if (set.contains(i))
      keys.push_back(keys_[i]);
  return keys;
}

std::vector<std::string> SideEffectTable::keysOf(const VariableSet& set, const std::set<std::string>& keys) const {
  std::vector<std::string> both;
  std::ranges::copy_if(keys, std::back_inserter(both), [&](const std::string& key) { return has(set, key); });
  std::ranges::sort(both, {}, [&](const std::string& key) { return numbers_.at(key); });
  return both;
}

bool SideEffectTable::isShared(const Syntax& variable) const {
  return variable.is(Construct::variableName) && variable.facts.integer &&
         (unit_.global(variable.id) != nullptr || unit_.isExposed(variable.id));
}

void SideEffectTable::addOwn(const Syntax& node, SideEffects& effects) const {
  if (isShared(node))
    effects.touched.insert(numbers_.at(node.id));
  if (const Global* global = node.is(Construct::variableName) ? unit_.global(node.id) : nullptr;
      global != nullptr && !global->integer)
    effects.others.insert(numbers_.at(node.id));
  if (isStore(node) && isShared(objectOf(node.children.at(0))))
    effects.written.insert(numbers_.at(objectOf(node.children.at(0)).id));
  if ((isStore(node) && Unit::goesThroughPointer(node.children.at(0))) || node.is(Construct::assembly) ||
      node.is(Construct::atomic))
    effects.writesMemory = true;
  effects.usesMemory =
      effects.usesMemory || (node.has(Mark::isExpression) &&
                             (node.has(Mark::isPointer) || node.has(Mark::isArray) || node.has(Mark::isRecord)));
  if (!node.is(Construct::call))
    return;
  // While the table is made, the functions of the caller's own component are not in it yet.
  for (const std::string& callee : unit_.targetsOf(node))
    if (componentOf_.contains(callee))
      effects.add(of(callee));
  const std::string callee = unit_.calleeOf(node);
  const Intrinsic meaning = unit_.intrinsic(callee);
  const bool mayBeOfAnotherFile = unit_.function(callee) == nullptr || node.has(Mark::isWeak);
  effects.writesMemory =
      effects.writesMemory || (mayBeOfAnotherFile && (meaning == Intrinsic::none || meaning == Intrinsic::tick));
  effects.mayAssert = effects.mayAssert || meaning == Intrinsic::assertion || meaning == Intrinsic::failure;
  effects.mayEndTheRun = effects.mayEndTheRun || node.has(Mark::neverReturns) ||
                         (meaning >= Intrinsic::assume && meaning <= Intrinsic::exit);
}

} // namespace phasebound::frontend::c
