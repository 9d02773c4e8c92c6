#include "frontend/c/tree/function_pointers.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "frontend/c/tree/library_functions.hpp"
#include "frontend/c/tree/tables.hpp"
#include "frontend/c/tree/unit.hpp"

#include <deque>
#include <span>

namespace phasebound::frontend::c {
namespace {

using namespace core;

/// A holder is a variable, a member, a result, or one of the following. Each may have all that its sources have.
using Holders = std::vector<std::string>;

const std::string pool = "?pool";
/// What functions without a body have been given, and may return.
const std::string given = "?given";
/// It has a function of another file.
const std::string foreign = "?foreign";
/// These begin the holder of a function's address, of a member, and of all members of a record.
const std::string addressMark = "?address ";
const std::string memberMark = "?member ";
const std::string recordMark = "?record ";

/// Also a function itself, and an array of pointers to functions.
bool isOfFunctions(const Syntax& node) {
  return !node.facts.integer && !node.has(Mark::isPointer) && node.facts.record.empty() &&
         node.facts.innerType.find('(') != std::string::npos;
}

/// Whether its type does not tell what it leads to, as for `void *` and for a pointer to a pointer.
bool isOpaque(const Syntax& node) {
  const std::string& inner = node.facts.innerType;
  return (node.has(Mark::isPointer) || node.has(Mark::isArray)) && node.facts.record.empty() &&
         (inner == "void" || inner.find('*') != std::string::npos);
}

/// Whether it points to a pointer to a function.
bool leadsToFunctions(const Syntax& node) {
  return node.has(Mark::isPointer) && node.facts.record.empty() && node.facts.innerType.find('(') != std::string::npos;
}

bool isPlace(const Syntax& node) {
  using enum Construct;
  return node.is(variableName) || node.is(member) || node.is(subscript) || node.is(dereference);
}

class PointerAnalysis {
public:
  explicit PointerAnalysis(const Unit& unit) : unit_(unit) {}

  std::map<std::string, PointerCall> run() && {
    for (const Syntax& top : unit_.root().children)
      (void)valueOf(top);
    flow({foreign}, pool);
    flow({pool}, given);
    poolPunnedRecords();
    for (bool grew = true; std::exchange(grew, false);)
      for (Call& call : calls_)
        for (const std::string& name : functionsAmong(reaching(call.callee, false)))
          if (call.bound.insert(name).second) {
            flow(bind(*unit_.function(name), *call.node, call.arguments), resultOf(call.node->value));
            grew = true;
          }
    std::map<std::string, PointerCall> result;
    for (const Call& call : calls_)
      result[call.node->value] = resolved(call);
    return result;
  }

private:
  struct Call {
    const Syntax* node;
    Holders callee;
    std::vector<Holders> arguments;
    std::set<std::string> bound;
  };

  static std::string resultOf(const std::string& function) { return "?result " + function; }

  void flow(const Holders& from, const std::string& to) { sources_[to].insert(from.begin(), from.end()); }

  void merge(const std::string& holder) {
    flow({holder}, pool);
    flow({pool}, holder);
  }

  /// The member at `offset` of `record`, whose type is that of `own`.
  std::string memberOf(const std::string& record, std::int64_t offset, const Syntax& own) {
    std::string holder = memberMark + record + "+" + std::to_string(offset);
    flow({holder}, recordMark + record);
    flow({foreign}, holder);
    if (!own.facts.record.empty())
      flow({recordMark + own.facts.record}, holder);
    if (!own.facts.record.empty() && !own.has(Mark::isPointer))
      parts_[record].insert(own.facts.record);
    if (own.has(Mark::isInUnion) || own.has(Mark::mayAlias))
      punned_.insert(record);
    return holder;
  }

  /// Two files may give one record different names, and no conversion shows that.
  void noteRecord(const std::string& holder, const Syntax& value) {
    const std::string& record = value.facts.record;
    if (!record.empty() && records_.try_emplace(holder, record).first->second != record)
      punned_.insert({record, records_[holder]});
  }

  /// Each member of a record that is also accessed as another type may have what any other has.
  void poolPunnedRecords() {
    if (hidesFunctions_)
      punned_.insert(untyped_.begin(), untyped_.end());
    for (Holders open(punned_.begin(), punned_.end()); !open.empty();) {
      const std::string record = std::move(open.back());
      open.pop_back();
      for (const std::string& member : std::set(sources_[recordMark + record]))
        merge(member);
      for (const std::string& part : parts_[record])
        if (punned_.insert(part).second)
          open.push_back(part);
    }
  }

  std::string holderOf(const Syntax& place) {
    const Syntax& node = objectOf(place);
    if (node.is(Construct::variableName)) {
      noteRecord(node.id, node);
      return node.id;
    }
    if (node.is(Construct::subscript) && objectOf(node.children.at(0)).has(Mark::isArray) &&
        node.children[0].operation == "ArrayToPointerDecay") {
      (void)valueOf(node.children.at(1));
      return holderOf(node.children[0]);
    }
    if (!isPlace(node))
      flow(valueOf(node), pool);
    for (const Syntax& child : isPlace(node) ? std::span(node.children) : std::span<const Syntax>())
      (void)valueOf(child);
    return node.is(Construct::member) ? memberOf(node.otherType, node.facts.offset, node) : pool;
  }

  static bool carries(const Syntax& node) { return isOfFunctions(node) || isOpaque(node); }

  /// What the value of `node` may be or lead to, where it is read from `holder`.
  static Holders read(const Syntax& node, const std::string& holder) {
    if (!node.facts.record.empty())
      return {recordMark + node.facts.record};
    return carries(node) ? Holders{holder} : Holders();
  }

  void initialise(const Syntax& initialiser, const std::string& holder) {
    if (!initialiser.is("InitListExpr")) {
      flow(valueOf(initialiser), holder);
      return;
    }
    if (initialiser.has(Mark::isInUnion) && !initialiser.facts.record.empty())
      punned_.insert(initialiser.facts.record);
    for (const Syntax& item : initialiser.children) {
      const std::string own =
          initialiser.has(Mark::isRecord) ? memberOf(initialiser.facts.record, item.facts.position, item) : holder;
      initialise(item, initialiser.has(Mark::isInUnion) ? pool : own);
    }
  }

  Holders pointerTo(const Syntax& node) {
    const Syntax& place = objectOf(node.children.at(0));
    if (!isPlace(place) || place.is(Construct::dereference))
      return valueOf(node.children[0]);
    const std::string holder = holderOf(place);
    if (!carries(place) && !(place.has(Mark::isPointer) && !place.facts.record.empty()))
      return read(place, holder);
    flow(read(place, holder), pool);
    merge(holder);
    return {pool};
  }

  Holders converted(const Syntax& node) {
    const Syntax& inner = node.children.at(0);
    Holders holders = valueOf(inner);
    const std::string& from = inner.facts.record;
    const std::string& to = node.facts.record;
    if (node.operation == "NullToPointer" || objectOf(inner).facts.constant == "0" || node.operation == "ToVoid" ||
        node.operation == "PointerToBoolean")
      return {};
    if (from != to)
      untyped_.insert({from, to});
    hidesFunctions_ = hidesFunctions_ || leadsToFunctions(node) != leadsToFunctions(inner) ||
                      isOfFunctions(node) != isOfFunctions(inner);
    if (isOfFunctions(node) != isOfFunctions(inner) || (node.facts.integer && !holders.empty())) {
      flow(holders, pool);
      return node.facts.integer ? Holders() : Holders{pool};
    }
    const auto isTyped = [](const Syntax& side) { return side.facts.innerType != "void" && side.facts.stride != 1; };
    if (from != to && isTyped(node) && isTyped(inner))
      punned_.insert({from, to});
    if (!to.empty())
      appendNew(holders, recordMark + to);
    return holders;
  }

  /// Gives the holders of the result.
  Holders bind(const Syntax& function, const Syntax& call, const std::vector<Holders>& arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const bool isTaken = i < function.children.size() && function.children[i].is(Construct::parameter);
      const bool isAlike = isTaken && isOfFunctions(function.children[i]) == isOfFunctions(call.children[i + 1]);
      if (isTaken)
        noteRecord(function.children[i].id, call.children[i + 1]);
      flow(arguments[i], isAlike ? function.children[i].id : pool);
      if (isTaken && !isAlike)
        flow({pool}, function.children[i].id);
    }
    noteRecord(resultOf(function.id), call);
    return {resultOf(function.id)};
  }

  Holders called(const Syntax& node) {
    const auto arguments =
        mapped(std::span(node.children).subspan(1), [&](const Syntax& each) { return valueOf(each); });
    if (node.id.empty()) {
      Holders callee = valueOf(node.children.at(0));
      calls_.push_back({&node, entriesOfTable(node.children[0]).value_or(std::move(callee)), arguments});
      flow({foreign}, resultOf(node.value));
      return read(node, resultOf(node.value));
    }
    const Syntax* body = unit_.function(unit_.calleeOf(node));
    Holders result = body == nullptr ? Holders() : read(node, bind(*body, node, arguments)[0]);
    if (body != nullptr && !node.has(Mark::isWeak))
      return result;
    const std::string name = plainName(node.id);
    const bool copies = name == "memcpy" || name == "memmove" || name == "mempcpy" || name == "bcopy";
    if (const auto recordAt = [&](std::size_t i) { return objectOf(node.children[i]).facts.record; };
        copies && arguments.size() > 1 && recordAt(1) != recordAt(2))
      punned_.insert({recordAt(1), recordAt(2)});
    // What the C library returns is new, or a part of what it was given.
    const bool isOfLibrary = neverCallsBack(node.id, node) || name == "qsort" || name == "bsearch";
    for (const Holders& argument : arguments) {
      // These store one operand through another.
      if (name.starts_with("__sync_") || name.starts_with("__atomic_") || name.starts_with("__c11_atomic_")) {
        flow(argument, pool);
        append(result, read(node, pool));
      }
      if (isOfLibrary)
        append(result, argument);
      else
        flow(argument, given);
    }
    append(result, isOfLibrary && !isOfFunctions(node) ? Holders() : read(node, given));
    return node.facts.integer ? Holders() : result;
  }

  std::optional<Holders> entriesOfTable(const Syntax& callee) {
    const Syntax* node = &objectOf(callee);
    while (node->is(Construct::dereference) && isOfFunctions(node->children.at(0)))
      node = &objectOf(node->children[0]);
    const auto items = fixedItemsAt(*node, unit_);
    if (!items)
      return std::nullopt;
    Holders holders;
    for (const Syntax* item : *items)
      append(holders, valueOf(*item));
    return holders;
  }

  void define(const Syntax& function) {
    function_ = function.id;
    const bool isOpen = function.has(Mark::isExternal) || unit_.isPointedTo(function.name);
    for (const Syntax& child : function.children) {
      if (child.is(Construct::parameter) && isOpen)
        flow({unit_.callbacks().contains(function.name) && isOpaque(child) ? pool : foreign}, child.id);
      (void)valueOf(child);
    }
  }

  /// Notes all flows below `node`, and gives the holders that its value comes from.
  Holders valueOf(const Syntax& node) {
    spend(3);
    const std::vector<Syntax>& parts = node.children;
    switch (node.facts.constant.empty() ? node.facts.construct : Construct::none) {
    case Construct::none:
      return {};
    case Construct::functionName:
      return {addressMark + node.id};
    case Construct::function:
      if (node.has(Mark::isDefinition))
        define(node);
      return {};
    case Construct::variable:
      if (node.has(Mark::isExternal) || node.has(Mark::isVolatile))
        flow({foreign}, node.id);
      noteRecord(node.id, node);
      for (const Syntax& part : parts)
        initialise(part, node.id);
      return {};
    case Construct::dereference:
      if (isOfFunctions(parts.at(0)))
        return valueOf(parts[0]);
      [[fallthrough]];
    case Construct::variableName:
    case Construct::member:
    case Construct::subscript:
      return read(node, holderOf(node));
    case Construct::addressOf:
      return pointerTo(node);
    case Construct::assignment: {
      Holders value = valueOf(parts.at(1));
      flow(value, holderOf(parts.at(0)));
      return value;
    }
    case Construct::call:
      return called(node);
    case Construct::returnFrom:
      for (const Syntax& part : parts) {
        noteRecord(resultOf(function_), part);
        flow(valueOf(part), resultOf(function_));
      }
      return {};
    default:
      return combined(node);
    }
  }

  Holders combined(const Syntax& node) {
    using enum Construct;
    if (node.operation == "ArrayToPointerDecay")
      return pointerTo(node);
    if (node.kind.ends_with("CastExpr") && node.children.size() == 1)
      return converted(node);
    if (node.is("InitListExpr")) {
      initialise(node, pool);
      return read(node, pool);
    }
    Holders all;
    for (const Syntax& part : node.children) {
      if (node.is(assembly) && isPlace(objectOf(part)))
        merge(holderOf(part));
      append(all, valueOf(part));
    }
    if (node.is(assembly) || node.is(atomic) || node.is("DesignatedInitUpdateExpr"))
      flow(all, pool);
    if (node.is("DesignatedInitUpdateExpr"))
      punned_.insert(node.facts.record);
    if (node.is(transparent) || node.is(choice) || node.is(shortChoice) || node.is(comma) ||
        node.is("BinaryOperator") || node.is(increment) || node.is(update))
      return node.facts.integer ? Holders() : all;
    // The value of a block is that of its last statement.
    if (node.is(block) || node.is(label))
      return all;
    if (!node.has(Mark::isExpression) || !(carries(node) || !node.facts.record.empty()))
      return {};
    flow(all, pool);
    return read(node, pool);
  }

  /// With `entersRecords`, also all that lies behind them.
  std::set<std::string> reaching(Holders open, bool entersRecords, const std::string& avoided = "") {
    std::set<std::string> seen(open.begin(), open.end());
    while (!open.empty()) {
      const auto sources = sources_.find(open.back());
      open.pop_back();
      if (sources == sources_.end() || sources->first == avoided ||
          (!entersRecords && sources->first.starts_with(recordMark)))
        continue;
      spend(10 * sources->second.size());
      for (const std::string& source : sources->second)
        if (seen.insert(source).second)
          open.push_back(source);
    }
    return seen;
  }

  /// Those with a body.
  [[nodiscard]] std::set<std::string> functionsAmong(const std::set<std::string>& holders) const {
    std::set<std::string> names;
    for (const std::string& holder : holders)
      if (const std::string name =
              holder.starts_with(addressMark) ? unit_.calleeOf({.id = holder.substr(addressMark.size())}) : "";
          unit_.function(name) != nullptr)
        names.insert(name);
    return names;
  }

  /// What the arguments lead to. In `s->read(s)` the hook itself is in that member, and no function of the program.
  std::set<std::string> handedBy(const Call& call) {
    const Syntax& callee = objectOf(call.node->children[0]);
    Holders holders;
    for (const Holders& argument : call.arguments)
      append(holders, argument);
    if (!callee.is(Construct::member))
      return reaching(holders, true);
    const bool isGivenRecord = any(std::span(call.node->children).subspan(1),
                                   [&](const Syntax& each) { return objectOf(each).facts.record == callee.otherType; });
    return reaching(holders, true,
                    isGivenRecord ? memberOf(callee.otherType, callee.facts.offset, callee)
                                  : recordMark + callee.otherType);
  }

  PointerCall resolved(const Call& call) {
    using enum PointerCall::Outside;
    const std::set<std::string> holders = reaching(call.callee, false);
    PointerCall result{.targets = call.bound};
    // With no target at all, the pointer is one that was never set, or that is not understood.
    result.outside = holders.contains(foreign) || call.bound.empty() ? hook : never;
    for (const std::string& holder : holders) {
      result.restsOnMembers = result.restsOnMembers || holder.starts_with(memberMark) || holder == pool;
      if (!holder.starts_with(addressMark))
        continue;
      const std::string symbol = holder.substr(addressMark.size());
      const Syntax* body = unit_.function(unit_.calleeOf({.id = symbol}));
      if (body == nullptr || body->has(Mark::isWeak))
        result.outside = std::max(result.outside, body == nullptr && isKnownByName(symbol) ? hook : anything);
    }
    if (result.outside == hook)
      result.handed = functionsAmong(handedBy(call));
    return result;
  }

  /// Whether it is a function of the C library that calls nothing back.
  static bool isKnownByName(const std::string& symbol) {
    return contains(
               split("malloc calloc realloc free aligned_alloc strdup strcmp strcasecmp memcmp memcpy memset", ' '),
               symbol) ||
           neverCallsBack(symbol, false);
  }

  const Unit& unit_;
  std::string function_;
  std::map<std::string, std::set<std::string>> sources_;
  /// The records that each has inside it.
  std::map<std::string, std::set<std::string>> parts_;
  std::set<std::string> punned_;
  /// The records whose pointers are converted to or from another type, such as `void *`.
  std::set<std::string> untyped_;
  /// Whether a conversion hides that something is a function's address or leads to one. Any of those records may then
  /// be read or written as such.
  bool hidesFunctions_ = false;
  /// The record that each variable or result was first seen to be or to lead to.
  std::map<std::string, std::string> records_;
  std::deque<Call> calls_;
};

} // namespace

std::map<std::string, PointerCall> pointerCallsOf(const Unit& unit) {
  return PointerAnalysis(unit).run();
}

} // namespace phasebound::frontend::c
