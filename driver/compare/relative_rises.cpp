#include "driver/compare/relative_rises.hpp"

#include "driver/compare/results.hpp"
#include "upperbound/bound/parse.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"

namespace phasebound::driver {
namespace {

using upperbound::Bound;
using upperbound::Growth;

struct Classes {
  Growth whole;
  Growth ofInputs;
  /// Of the terms that have each symbol.
  std::vector<Growth> withSymbol;

  /// The symbols that are `gone` from the next version count as inputs: a bound over those may have taken their place.
  explicit Classes(const FunctionAnswer& answer, const std::set<Var>& gone = {}) : withSymbol(answer.symbols.size()) {
    Names names = mapped(answer.symbols, &Symbol::name);
    append(names, answer.variables);
    const Bound bound = upperbound::parseBound(answer.relative.value().text, names);
    std::map<Var, Bound> ones;
    for (Var i = 0; i < withSymbol.size(); ++i)
      if (!gone.contains(i))
        ones[i] = 2;
    whole = bound.growth();
    ofInputs = withCountsReplaced(bound, ones).growth();
    for (const auto& term : bound.terms())
      for (const Var variable : variablesOf(Bound(term.first)))
        if (variable < withSymbol.size())
          withSymbol[variable] = std::max(withSymbol[variable], growthOf(term.first));
  }
};

bool mayNotEnd(const Symbol& symbol) {
  return symbol.kind != Symbol::Kind::work && symbol.kind != Symbol::Kind::callback;
}

std::string riseText(Growth before, Growth now, const std::string& measure) {
  return "rose from " + before.toString() + " to " + now.toString() + " in " + measure;
}

} // namespace

std::optional<RelativeRise> relativeRiseOf(const FunctionAnswer& answer, const FunctionAnswer& old,
                                           const Matching& matching) {
  if (!old.relative)
    return std::nullopt;
  // To have lost its symbols is no gain for a function that is now of a higher class than it was with them.
  const auto& closed = answer.conditional ? answer.conditional : answer.bound;
  if (const auto grade = closed && !old.conditional ? Grade::parse(closed->complexity) : std::nullopt;
      grade && grade->growth > Classes(old).whole)
    return RelativeRise{riseText(Classes(old).whole, grade->growth, "its inputs and symbols")};
  if (!answer.relative || answer.relative->text == old.relative->text)
    return std::nullopt;
  const auto matches = matching.earlierSymbols(answer, old);
  // A callee that was there before answers for its own loops.
  const bool hasMore = std::ranges::count_if(answer.symbols, mayNotEnd) > std::ranges::count_if(old.symbols, mayNotEnd);
  for (std::size_t i = 0; hasMore && i < matches.size(); ++i) {
    const Symbol& symbol = answer.symbols[i];
    const FunctionAnswer* owner = matching.named(symbol.function);
    if (!matches[i] && mayNotEnd(symbol) &&
        (owner == &answer || (owner != nullptr && matching.earlier(*owner) == nullptr &&
                              any(owner->symbols, [&](const Symbol& own) { return own.name == symbol.name; }))))
      return RelativeRise{"now depends on " + symbol.name + ", which has no bound: " + symbol.reason, symbol};
  }
  if (answer.conditional || old.conditional)
    return std::nullopt;
  const Classes now(answer);
  std::set<Var> gone;
  for (Var i = 0; i < old.symbols.size(); ++i)
    if (std::ranges::find(matches, std::optional(i)) == matches.end())
      gone.insert(i);
  const Classes before(old, gone);
  if (now.ofInputs > before.ofInputs)
    return RelativeRise{riseText(before.ofInputs, now.ofInputs, "its inputs")};
  if (now.whole > before.whole)
    return RelativeRise{riseText(before.whole, now.whole, "its inputs and symbols")};
  for (std::size_t i = 0; i < matches.size(); ++i)
    if (const auto earlier = matches[i];
        earlier && answer.symbols[i].function == answer.function && now.withSymbol[i] > before.withSymbol[*earlier])
      return RelativeRise{
          riseText(before.withSymbol[*earlier], now.withSymbol[i], "the terms with " + answer.symbols[i].name),
          answer.symbols[i]};
  return std::nullopt;
}

} // namespace phasebound::driver
