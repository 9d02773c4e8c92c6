#include "frontend/c/peaks/holdings.hpp"

#include "core/support/budget.hpp"

#include <ranges>

namespace phasebound::frontend::c {
namespace {

using Key = Block::Key;

constexpr std::size_t mostPasses = 6;

std::optional<Var> variableIn(const Value& value) {
  return value.kind == Value::Kind::variable ? std::optional(value.variable) : std::nullopt;
}

std::optional<Key> keyOf(const op::Release& release) {
  const auto variable = variableIn(release.block);
  return variable ? std::optional(Key{*variable, release.cause == op::Release::Cause::isNotNull}) : std::nullopt;
}

/// Each variable that the instruction sets, with the one that it copies.
std::vector<std::pair<Var, std::optional<Var>>> copiesIn(const Instruction& instruction) {
  if (const auto* request = instruction.as<op::Request>()) {
    const auto own = variableIn(request->block);
    return own ? std::vector{std::pair(*own, std::optional<Var>())} : std::vector<std::pair<Var, std::optional<Var>>>();
  }
  // The variables of an Enter are the callee's.
  if (instruction.is<op::Enter>())
    return {};
  const auto values = instruction.assigned();
  return mapped(indices(instruction.variables().size()), [&](std::size_t i) {
    return std::pair(instruction.variables()[i], values.empty() ? std::nullopt : variableIn(values[i]));
  });
}

bool isSameConstant(const Value& a, const Value& b) {
  return a.kind == Value::Kind::constant && b.kind == Value::Kind::constant && a.constant == b.constant;
}

} // namespace

Holdings::Holdings(Code& code, Symbol whole)
    : code_(code), whole_(std::move(whole)), outgoing_(code.nodes.size()), live_(code.nodes.size()),
      at_(code.nodes.size()) {
  std::vector<Node> entries{0};
  for (const Instruction& instruction : code.instructions)
    outgoing_[instruction.source].push_back(&instruction);
  for (const auto& [frame, ends] : code.procedures)
    entries.push_back(ends.first);
  order_ = code.graph(false).search(entries).order;
  findLiveKeys();
  for (const Node entry : entries)
    at_[entry].emplace();
  bool hasChanged = true;
  for (std::size_t pass = 0; pass < mostPasses && std::exchange(hasChanged, false); ++pass)
    for (const Node node : order_)
      for (const Instruction* instruction : outgoing_[node])
        for (const Node target : instruction->targets())
          hasChanged = merge(after(*instruction), target) || hasChanged;
  nameSizes(code);
}

void Holdings::findLiveKeys() {
  for (bool grew = true; std::exchange(grew, false);) {
    for (const Node node : order_ | std::views::reverse) {
      std::set<Key>& live = live_[node];
      const std::size_t before = live.size();
      for (const Instruction* instruction : outgoing_[node]) {
        const auto copies = copiesIn(*instruction);
        const auto* request = instruction->as<op::Request>();
        for (const Node target : instruction->targets()) {
          spend(1 + live_[target].size() * (1 + copies.size() / 4));
          for (const Key& key : live_[target]) {
            const auto copy = std::ranges::find(copies, key.variable, &std::pair<Var, std::optional<Var>>::first);
            if (copy == copies.end() || copy->second)
              live.insert({copy == copies.end() ? key.variable : copy->second.value_or(0), key.isHeir});
            else if (const auto old = request != nullptr && key.isHeir ? variableIn(request->replaced.value_or(Value()))
                                                                       : std::nullopt)
              live.insert({*old, false});
          }
        }
        // A block that only a failure would give back is paid for at once.
        if (const auto* release = instruction->as<op::Release>();
            release != nullptr && release->cause != op::Release::Cause::isNull)
          if (const auto key = keyOf(*release))
            live.insert(*key);
      }
      grew = grew || live.size() > before;
    }
  }
  // One that is held up to the test gets to the side where it has failed.
  for (const Instruction& instruction : code_.instructions)
    if (const auto* release = instruction.as<op::Release>())
      if (const auto key = keyOf(*release))
        live_[instruction.source].insert(*key);
}

Blocks Holdings::after(const Instruction& instruction) const {
  Blocks blocks = at(instruction.source);
  spend(1 + 8 * blocks.size());
  if (const auto* release = instruction.as<op::Release>()) {
    if (const auto key = keyOf(*release))
      std::erase_if(blocks, [&](const Block& block) { return block.keys.contains(*key); });
    return blocks;
  }
  const auto copies = copiesIn(instruction);
  const auto* request = instruction.as<op::Request>();
  const auto own = request == nullptr ? std::nullopt : variableIn(request->block);
  const auto replaced = own ? variableIn(request->replaced.value_or(Value())) : std::nullopt;
  for (Block& block : blocks) {
    const std::set<Key> old = block.keys;
    for (const auto& [variable, origin] : copies) {
      for (const bool isHeir : {false, true}) {
        if (origin && old.contains({*origin, isHeir}))
          block.keys.insert({variable, isHeir});
        else
          block.keys.erase({variable, isHeir});
      }
    }
    if (own && replaced && old.contains({*replaced, false}))
      block.keys.insert({*own, true});
  }
  if (request != nullptr)
    blocks.push_back({own ? std::set{Key{*own, false}} : std::set<Key>(), request->bytes, request->whole});
  return blocks;
}

bool Holdings::merge(Blocks blocks, Node target) {
  for (Block& block : blocks) {
    // A variable that is only tested for NULL from here on still tells that the request has failed.
    if (!any(block.keys, [&](const Key& key) { return live_[target].contains(key); }))
      block.keys.clear();
    if (block.bytes.kind != Value::Kind::constant)
      block.bytes = Value();
  }
  std::erase_if(blocks, [](const Block& block) { return block.keys.empty(); });
  std::optional<Blocks>& known = at_[target];
  if (!known) {
    known = std::move(blocks);
    return true;
  }
  bool hasChanged = false;
  for (Block& block : *known) {
    const auto other = std::ranges::find_if(blocks, [&](const Block& each) {
      return any(each.keys, [&](const Key& key) { return block.keys.contains(key) && live_[target].contains(key); });
    });
    const bool isMet = other != blocks.end();
    if (block.bytes.kind == Value::Kind::constant && !(isMet && isSameConstant(block.bytes, other->bytes))) {
      block.bytes = Value();
      hasChanged = true;
    }
    if (!isMet)
      continue;
    hasChanged =
        std::erase_if(block.keys, [&](const Key& key) { return !other->keys.contains(key); }) > 0 || hasChanged;
    if (block.whole.name != other->whole.name)
      block.whole = whole_;
    blocks.erase(other);
  }
  for (Block& block : blocks) {
    std::erase_if(block.keys, [&](const Key& key) {
      return any(*known, [&](const Block& each) { return each.keys.contains(key); });
    });
    block.bytes = Value();
    if (any(block.keys, [&](const Key& key) { return live_[target].contains(key); })) {
      known->push_back(std::move(block));
      hasChanged = true;
    }
  }
  return hasChanged;
}

void Holdings::nameSizes(Code& code) {
  std::map<Key, Var> sizes;
  for (std::optional<Blocks>& blocks : at_) {
    for (std::size_t i = 0; blocks && i < blocks->size(); ++i) {
      Block& block = (*blocks)[i];
      if (block.bytes.kind == Value::Kind::constant)
        continue;
      const auto [size, isNew] = sizes.try_emplace(*block.keys.begin(), code.variables.size());
      if (isNew)
        code.variables.push_back({.name = "_held", .type = amountType});
      block.bytes = Value::read(size->second, amountType);
    }
  }
}

Holdings::Settlement Holdings::settle(Blocks blocks, Node target) const {
  Settlement result;
  for (const Block& expected : at(target)) {
    const bool isConstant = expected.bytes.kind == Value::Kind::constant;
    const auto found = std::ranges::find_if(blocks, [&](const Block& each) {
      return std::ranges::includes(each.keys, expected.keys) &&
             (isConstant ? isSameConstant(each.bytes, expected.bytes)
                         : each.bytes.kind == Value::Kind::constant || each.whole.name == expected.whole.name ||
                               expected.whole.name == whole_.name);
    });
    const Value bytes = found == blocks.end() ? Value::of(0) : found->bytes;
    if (!isConstant && variableIn(bytes) != expected.bytes.variable) {
      result.sizes.variables.push_back(expected.bytes.variable);
      result.sizes.values.push_back(bytes.fitting(amountType));
    }
    if (found != blocks.end())
      blocks.erase(found);
  }
  result.paid = std::move(blocks);
  return result;
}

std::set<std::string> Holdings::assumptions() const {
  std::set<Var> variables;
  for (const std::optional<Blocks>& blocks : at_)
    for (const Block& block : blocks.value_or(Blocks()))
      for (const Key& key : block.keys)
        variables.insert(key.variable);
  std::set<std::string> all;
  for (const Var variable : variables)
    all.insert(code_.variables[variable].assumptions.begin(), code_.variables[variable].assumptions.end());
  return all;
}

} // namespace phasebound::frontend::c
