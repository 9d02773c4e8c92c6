#include "driver/compare/matching.hpp"

#include <filesystem>

namespace phasebound::driver {
namespace {

using Functions = std::map<std::string, const FunctionAnswer*>;

/// A function gets its file into its name when another file has one like it.
std::string withoutFile(const std::string& name) {
  return name.substr(0, name.find('@'));
}

bool haveOneFile(const FunctionAnswer& a, const FunctionAnswer& b) {
  return a.file.empty() || b.file.empty() ||
         std::filesystem::path(a.file).filename() == std::filesystem::path(b.file).filename();
}

bool calls(const FunctionAnswer& caller, const std::string& callee) {
  return any(caller.landmarks, [&](const c::Landmark& each) { return each.callee == callee; });
}

/// The loop or the call that a symbol is about. Null for a function or a label.
const c::Landmark* landmarkOf(const Symbol& symbol, const Functions& functions) {
  const auto owner = functions.find(symbol.function);
  if (owner == functions.end() || symbol.kind > Symbol::Kind::work)
    return nullptr;
  const auto found = std::ranges::find_if(owner->second->landmarks, [&](const c::Landmark& each) {
    return each.line == symbol.line && each.callee.empty() == (symbol.kind == Symbol::Kind::loop);
  });
  return found == owner->second->landmarks.end() ? nullptr : &*found;
}

} // namespace

Matching::Matching(const ProjectAnswer& before, const ProjectAnswer& after, bool isOneFunction) {
  std::multimap<std::string, const FunctionAnswer*> alike;
  for (const FunctionAnswer& answer : before.functions)
    alike.emplace(withoutFile(answer.function), old_[answer.function] = &answer);
  std::set<const FunctionAnswer*> kept;
  for (const FunctionAnswer& answer : after.functions) {
    now_[answer.function] = &answer;
    const FunctionAnswer* found = isOneFunction                    ? before.functions.data()
                                  : old_.contains(answer.function) ? old_[answer.function]
                                                                   : nullptr;
    for (auto [each, end] = alike.equal_range(withoutFile(answer.function)); found == nullptr && each != end; ++each)
      found = haveOneFile(*each->second, answer) ? each->second : nullptr;
    if (found != nullptr)
      kept.insert(earlier_[&answer] = found);
  }
  for (const FunctionAnswer& answer : before.functions)
    if (!kept.contains(&answer))
      vanished_.push_back(&answer);
  matchRenamed(after);
}

std::size_t Matching::likenessOf(const FunctionAnswer& answer, const FunctionAnswer& old) const {
  std::size_t likeness = 0;
  for (const auto& [caller, before] : earlier_)
    likeness += calls(*caller, answer.function) && calls(*before, old.function) ? 2U : 0U;
  // Many functions have some loop or call in common, so it takes more than half of them.
  const auto shared = filtered(old.landmarks, [&](const c::Landmark& own) {
    return any(answer.landmarks, [&](const c::Landmark& other) { return own.headMark == other.headMark; });
  });
  return likeness + (haveOneFile(answer, old) && 2 * shared.size() > old.landmarks.size() ? shared.size() : 0);
}

void Matching::matchRenamed(const ProjectAnswer& after) {
  std::vector<const FunctionAnswer*> added;
  for (const FunctionAnswer& answer : after.functions)
    if (!earlier_.contains(&answer))
      added.push_back(&answer);
  std::vector<std::tuple<std::size_t, const FunctionAnswer*, const FunctionAnswer*>> candidates;
  for (const FunctionAnswer* old : vanished_) {
    const auto inSameFile = [&](const std::vector<const FunctionAnswer*>& some) {
      return std::ranges::count_if(some, [&](const auto* each) { return haveOneFile(*each, *old); });
    };
    const bool isTheOnlyPair = inSameFile(added) == 1 && inSameFile(vanished_) == 1;
    for (const FunctionAnswer* answer : added) {
      const bool tookItsPlace = isTheOnlyPair && haveOneFile(*answer, *old) &&
                                (answer->variables == old->variables || answer->line == old->line);
      if (const std::size_t likeness = likenessOf(*answer, *old) + (tookItsPlace ? 1 : 0); likeness > 0)
        candidates.emplace_back(likeness, answer, old);
    }
  }
  std::ranges::stable_sort(candidates, std::greater(), [](const auto& each) { return std::get<0>(each); });
  for (const auto& [likeness, answer, old] : candidates)
    if (!earlier_.contains(answer) && std::erase(vanished_, old) > 0)
      earlier_[answer] = old;
}

const FunctionAnswer* Matching::earlier(const FunctionAnswer& answer) const {
  return earlier_.contains(&answer) ? earlier_.at(&answer) : nullptr;
}

const FunctionAnswer* Matching::named(const std::string& function) const {
  return now_.contains(function) ? now_.at(function) : nullptr;
}

bool Matching::isRenamed(const FunctionAnswer& answer) const {
  return earlier(answer) != nullptr && withoutFile(earlier(answer)->function) != withoutFile(answer.function);
}

std::vector<std::optional<std::size_t>> Matching::earlierSymbols(const FunctionAnswer& answer,
                                                                 const FunctionAnswer& old) const {
  const auto haveOneOwner = [&](const Symbol& own, const Symbol& other) {
    const FunctionAnswer* owner = named(own.function);
    return (owner != nullptr && earlier(*owner) != nullptr ? earlier(*owner)->function : own.function) ==
           other.function;
  };
  const auto agree = [&](const Symbol& own, const Symbol& other, std::uint32_t c::Landmark::* mark) {
    const c::Landmark* a = landmarkOf(own, now_);
    const c::Landmark* b = landmarkOf(other, old_);
    return a != nullptr && b != nullptr && a->*mark == b->*mark;
  };
  // From the surest sign to the weakest. Symbols that one sign does not tell apart are paired in the order of their
  // lines.
  const std::vector<std::function<bool(const Symbol&, const Symbol&)>> signs{
      [&](const Symbol& a, const Symbol& b) { return haveOneOwner(a, b) && agree(a, b, &c::Landmark::mark); },
      [&](const Symbol& a, const Symbol& b) { return haveOneOwner(a, b) && agree(a, b, &c::Landmark::headMark); },
      [&](const Symbol& a, const Symbol& b) { return agree(a, b, &c::Landmark::headMark); },
      [&](const Symbol& a, const Symbol& b) { return haveOneOwner(a, b) && a.reason == b.reason; }, haveOneOwner};
  const auto byLine = [](const std::vector<Symbol>& symbols) {
    std::vector<std::size_t> order = indices(symbols.size());
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return symbols[i].line; });
    return order;
  };
  std::vector<std::optional<std::size_t>> matches(answer.symbols.size());
  std::vector<std::size_t> free = byLine(old.symbols);
  for (const auto& sign : signs) {
    for (const std::size_t i : byLine(answer.symbols)) {
      const auto found = matches[i] ? free.end() : std::ranges::find_if(free, [&](std::size_t j) {
        return old.symbols[j].kind == answer.symbols[i].kind && sign(answer.symbols[i], old.symbols[j]);
      });
      if (found != free.end()) {
        matches[i] = *found;
        free.erase(found);
      }
    }
  }
  return matches;
}

} // namespace phasebound::driver
