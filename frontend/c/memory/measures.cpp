#include "frontend/c/memory/measures.hpp"

namespace phasebound::frontend::c {
namespace {

using enum Value::Kind;

constexpr std::size_t mostBitsOfSmall = 16;

/// In the cases of a constrained value, variable 0 is the value itself.
Polynomial x(Var variable) {
  return Polynomial::variable(variable);
}

IntegerType typeOf(Facet facet) {
  return facet == Facet::rank || facet == Facet::serial ? lengthType
         : facet == Facet::presence                     ? truthType
                                                        : measureType;
}

Value anyOf(Facet facet) {
  return {.type = typeOf(facet), .cause = "a pointer that is not followed"};
}

/// The text that a region is known to begin with.
std::optional<std::string> textIn(const Region& region) {
  if (region.object != nullptr && region.object->kind == Object::Kind::literal)
    return region.object->text.c_str();
  const Syntax* given = region.global == nullptr || region.holdsInputs ? nullptr : region.global->initialiser;
  if (given == nullptr || !given->has(Mark::isArray) || !objectOf(*given).is("StringLiteral") ||
      !objectOf(*given).isMarked)
    return std::nullopt;
  const std::string text = objectOf(*given).value.c_str();
  return std::ssize(text) < region.object->size ? std::optional(text) : std::nullopt;
}

} // namespace

Var Measures::variableOf(SlotId id, Facet facet) {
  const Slot& slot = slots_[id];
  if (slot.kind == Slot::Kind::variable && facet == Facet::number)
    return id;
  const auto [entry, isNew] = known_.try_emplace({id, facet}, variables_.size());
  if (!isNew)
    return entry->second;
  const bool isInput = slot.kind == Slot::Kind::cell && facet == Facet::number && !slot.name.empty();
  const std::string name = slot.name.empty() ? namelessMemory : slot.name;
  Variable variable{.name = facet == Facet::rest || facet == Facet::rank        ? "length(" + name + ")"
                            : facet >= Facet::presence && facet <= Facet::block ? "_found"
                                                                                : name,
                    .type = facet == Facet::number ? slot.type : typeOf(facet),
                    .isMemory = true,
                    .isInput = isInput,
                    .assumptions = slot.assumptions};
  variable.assumptions.insert(pointers_.assumptions().begin(), pointers_.assumptions().end());
  if (isInput) {
    meanings_[entry->second] = {facet, id};
    const Global* global = regions_[slot.footprints[0].region].global;
    variable.hasFewerValues = global != nullptr && global->isOnlyRead && !global->isExternal;
  }
  variables_.push_back(std::move(variable));
  made_.emplace_back(id, facet);
  return entry->second;
}

Value Measures::read(SlotId slot, Facet facet) {
  const Var own = variableOf(slot, facet);
  return Value::read(own, variables_[own].type);
}

std::optional<Value> Measures::inputOf(Facet facet, RegionId id) {
  const Region& region = regions_[id];
  const auto end = slots_.endOf(id);
  const Structure* structure = slots_.structureOf({id});
  if (!region.isSingle || facet == Facet::presence || facet == Facet::serial || facet == Facet::block ||
      (facet == Facet::rest && (!end || slots_[*end].name.empty())) || (facet == Facet::rank && structure == nullptr))
    return std::nullopt;
  if (facet == Facet::position && region.peers.empty())
    return Value::of(0);
  const auto [entry, isNew] = inputs_.try_emplace({id, facet}, variables_.size());
  if (isNew) {
    Variable variable{.name = facet != Facet::position ? "length(" + region.name + ")"
                              : region.name.empty()    ? namelessMemory
                                                       : region.name,
                      .type = lengthType,
                      .isMemory = true,
                      .isInput = !region.name.empty()};
    if (facet == Facet::rest) {
      variable.assumptions = {"the string '" + region.name + "' is terminated"};
      // Its length is then tied to other inputs, or to the size of an array.
      variable.hasFewerValues =
          !region.isInput || !region.peers.empty() || any(indices(slots_.size()), [&](SlotId slot) {
            return slots_[slot].kind == Slot::Kind::cell && slots_[slot].footprints[0].region == id;
          });
    }
    meanings_[entry->second] = {facet, end.value_or(0)};
    variables_.push_back(std::move(variable));
  }
  return Value::read(entry->second, lengthType);
}

std::optional<std::pair<Rational, Rational>> Measures::initialRange(const Footprint& footprint,
                                                                    const IntegerType& type) {
  const Region& region = regions_[footprint.region];
  if (region.global == nullptr || region.holdsInputs || region.object->isVolatile || footprint.isBitField)
    return std::nullopt;
  if (!items_.contains(footprint.region))
    items_[footprint.region] = region.global->initialiser == nullptr ? Items() : itemsOf(*region.global->initialiser);
  Offsets offsets = footprint.offsets;
  const Bytes last = region.global->declaration->facts.size - footprint.size;
  if (offsets.step > 0 && offsets.least < 0)
    offsets.least = (offsets.least % offsets.step + offsets.step) % offsets.step;
  offsets.greatest = std::min(offsets.greatest, last);
  if (!region.isConstant && region.global->isExternal)
    assumptions_.insert(startAssumption);
  const auto [range, isNew] = ranges_.try_emplace({footprint, type.bits, type.isUnsigned});
  if (isNew)
    range->second = rangeIn(items_[footprint.region], offsets, type, footprint.size);
  return range->second;
}

std::optional<Value> Measures::firstValueOf(SlotId id, Facet facet) {
  const Slot& slot = slots_[id];
  if (slot.kind == Slot::Kind::variable) {
    for (RegionId region = 0; region < regions_.size(); ++region)
      if (regions_[region].parameter == id)
        return inputOf(facet, region);
    return std::nullopt;
  }
  if (slot.kind == Slot::Kind::ghost)
    return std::nullopt;
  if (slot.kind == Slot::Kind::tally)
    return Value::of(slot.first, slot.type);
  const Footprint& footprint = slot.footprints.at(0);
  if (slot.kind == Slot::Kind::cut)
    return Value::ideal(add, inputOf(Facet::rank, footprint.region).value_or(Value::of(0)), Value::of(1));
  if (slot.kind == Slot::Kind::end) {
    if (const auto text = textIn(regions_[footprint.region]))
      return Value::of(text->size());
    const auto start = inputOf(Facet::position, footprint.region);
    const auto size = inputOf(Facet::rest, footprint.region);
    return start && size ? std::optional(Value::ideal(add, *start, *size)) : std::nullopt;
  }
  if (facet != Facet::number) {
    const auto first = pointers_.firstTargetOf(footprint);
    const bool isSame = first && slot.pointee && regions_[*first].pointee.size == slot.pointee->size;
    return isSame ? inputOf(facet, *first) : std::nullopt;
  }
  const auto range = initialRange(footprint, slot.type);
  return range ? std::optional(Value::of(range->first, slot.type)) : std::nullopt;
}

std::optional<Value> Measures::fromTable(const Value& load, Node node) {
  std::optional<std::pair<Rational, Rational>> whole;
  for (const Footprint& footprint : pointers_.footprintsOf(load, node)) {
    const Region& region = regions_[footprint.region];
    if (region.global == nullptr || region.holdsInputs || region.object->variable)
      return std::nullopt;
    if (Assumptions used; !region.isConstant && !isWritten_.contains(footprint))
      isWritten_[footprint] = slots_.isEverWritten(footprint, used) || !used.empty();
    const auto range = region.isConstant || !isWritten_[footprint] ? initialRange(footprint, load.type) : std::nullopt;
    if (!range)
      return std::nullopt;
    whole = {std::min(range->first, whole.value_or(*range).first),
             std::max(range->second, whole.value_or(*range).second)};
  }
  if (!whole)
    return std::nullopt;
  return whole->first == whole->second ? Value::of(whole->first, load.type)
                                       : Value::among({{{x(0) - whole->first}, {whole->second - x(0)}}}, {}, load.type);
}

std::optional<Value> Measures::fromFilling(const Value& load, Node node) {
  const Targets targets = solid(pointers_.targetsOf(load.operands[0], node));
  if (targets.size() != 1 || load.access.isBitField || !load.access.field.empty() || load.type.mayBeBoolean)
    return std::nullopt;
  const RegionId id = targets[0].region;
  const Region& region = regions_[id];
  // No other input may say what it holds, and every read must be of one whole element.
  const bool isElement = region.parameter && region.isSingle && region.peers.empty() && region.pointee.record.empty() &&
                         region.pointee.size == load.access.size && targets[0].grid <= naturalGrid &&
                         targets[0].offsets.step % load.access.size == 0 &&
                         targets[0].offsets.least % load.access.size == 0;
  const auto isOwnCell = [&](SlotId slot) {
    return slots_[slot].kind == Slot::Kind::cell && slots_[slot].footprints[0].region == id;
  };
  if (Assumptions used; !isElement || slots_.isScanned(id) || slots_.endOf(id) ||
                        any(indices(slots_.size()), isOwnCell) ||
                        slots_.isEverWritten({id, strided({}, 1, 0), 1}, used))
    return std::nullopt;
  fillable_.insert(region.name);
  const auto& filling = slots_.rules().filling;
  if (!filling || filling->step == 0)
    return filling ? std::optional(Value::of(filling->first, load.type)) : std::nullopt;
  // Any other type would soon run out of values, or lacks those before the start of the array.
  if (load.type.bits <= mostBitsOfSmall || load.type.isUnsigned)
    return std::nullopt;
  const Value position = facetOf(Facet::position, load.operands[0], node);
  return Value::ideal(add, Value::of(filling->first), Value::ideal(multiply, Value::of(filling->step), position))
      .fitting(load.type);
}

Value Measures::loaded(const Value& load, Node node) {
  Value result{.type = load.type, .cause = load.access.isFollowed || load.access.isUntyped ? fromMemory : fromDevice};
  const auto slot = slots_.of(load, node);
  if (!load.access.isFollowed)
    return slot ? read(*slot) : result;
  if (auto element = fromFilling(load, node))
    return std::move(*element);
  const std::vector<SlotId> cells = slots_.cellsOf(load, node);
  std::optional<Value> known = fromTable(load, node);
  if (known && known->kind == constant)
    return *known;
  if (!known && cells.size() > 1)
    known = Value::among(
        mapped(indices(cells.size()), [](Var i) { return std::vector<Constraint>{{x(0) - x(i + 1), true}}; }),
        mapped(cells, [&](SlotId cell) { return read(cell); }), load.type);
  if (known && slot) {
    known->operands.push_back(read(*slot));
    for (std::vector<Constraint>& each : known->cases)
      each.push_back({x(0) - x(known->operands.size()), true});
  }
  result = known ? *known : slot ? read(*slot) : result;
  // A narrower value is bounded by its type.
  if (const auto greatest = !known && load.type.bits > mostBitsOfSmall ? greatestOf(load, node) : std::nullopt)
    result = Value::among({{{x(0) - x(1), true}, {x(2) - x(0)}}}, {result, *greatest}, load.type);
  const Value& address = load.operands[0];
  const auto isScanned = [&](const Target& target) { return slots_.isScanned(target.region); };
  if (const auto rest = load.access.size == 1 && any(pointers_.targetsOf(address, node), isScanned)
                            ? restOf(address, node)
                            : std::nullopt) {
    const Constraint same{x(0) - x(1), true};
    return Value::among({{same, {x(2) - 1}}, {same, {x(2), true}, {x(0), true}}, {same, {-x(2) - 1}}}, {result, *rest},
                        load.type);
  }
  return result;
}

std::optional<Value> Measures::greatestOf(const Value& load, Node node) {
  const bool isText = load.isPointer();
  const Targets targets = slots_.rules().hasGreatestElements
                              ? solid(pointers_.targetsOf(isText ? load : load.operands[0], node))
                              : Targets();
  if (targets.size() != 1 || !regions_[targets[0].region].holdsInputs || (isText && targets[0].offsets != Offsets()))
    return std::nullopt;
  const Target& target = targets[0];
  const Region& region = regions_[target.region];
  const std::string each = regions_.nameOfEach(target.region, isText ? "" : target.path);
  const Footprint footprint =
      isText ? Footprint{target.region, strided({}, 1, 0), 1} : Footprint::of(load, target.region, target.offsets);
  Assumptions used = pointers_.assumptions();
  if (each.empty() || (region.object != nullptr && region.object->isVolatile) || slots_.isEverWritten(footprint, used))
    return std::nullopt;
  const std::string name = isText ? "length(" + each + ")" : each;
  const IntegerType type = isText ? lengthType : load.type;
  const auto [entry, isNew] = greatest_.try_emplace(name, variables_.size());
  if (isNew)
    variables_.push_back({.name = name, .type = type, .isMemory = true, .isInput = true, .hasFewerValues = true});
  if (isText)
    used.insert("the string '" + each + "' is terminated");
  variables_[entry->second].assumptions.merge(used);
  return variables_[entry->second].type == type ? std::optional(Value::read(entry->second, type)) : std::nullopt;
}

Value Measures::lengthOf(const Value& text, Node node) {
  const Targets targets = solid(pointers_.targetsOf(text, node));
  if (targets.size() == 1 && targets[0].offsets == Offsets()) {
    const auto end = slots_.endOf(targets[0].region);
    const auto literal = textIn(regions_[targets[0].region]);
    const auto given = literal ? Value::of(literal->size(), lengthType) : inputOf(Facet::rest, targets[0].region);
    if (end && given && !slots_[*end].isWritten) {
      if (given->kind == variable) {
        Assumptions& assumptions = variables_[given->variable].assumptions;
        assumptions.insert(slots_[*end].assumptions.begin(), slots_[*end].assumptions.end());
        assumptions.insert(pointers_.assumptions().begin(), pointers_.assumptions().end());
      }
      return *given;
    }
  }
  const auto rest = restOf(text, node);
  if (!rest)
    return {.type = lengthType, .cause = "the length of a string that is not followed"};
  return Value::among({{{x(0)}, {x(1) - x(0)}}, {{x(0)}, {-x(1) - 1}}}, {*rest}, lengthType);
}

Value Measures::numberOf(const Value& value, Node node) {
  if (!value.isInteger())
    return {};
  if (value.kind == load)
    return loaded(value, node);
  if (value.kind == length)
    return lengthOf(value.operands[0], node);
  if (value.kind == distance) {
    const auto sides = compared(value.operands[0], value.operands[1], node, false);
    return sides ? Value::ideal(subtract, sides->first, sides->second).fitting(value.type)
                 : Value{.type = value.type, .cause = "a difference of pointers that are not followed"};
  }
  Value result{.kind = value.kind == lost ? arbitrary : value.kind,
               .type = value.type,
               .constant = value.constant,
               .variable = value.variable,
               .wraps = value.wraps,
               .line = value.line,
               .cause = value.cause,
               .isInput = value.isInput,
               .fits = value.fits,
               .isSize = value.isSize,
               .cases = value.cases};
  result.operands = mapped(value.operands, [&](const Value& operand) { return numberOf(operand, node); });
  return result;
}

Value Measures::facetOf(Facet facet, const Value& pointer, Node node) {
  switch (facet) {
  case Facet::position:
    return positionOf(pointer, node);
  case Facet::rest:
    return restOf(pointer, node).value_or(anyOf(facet));
  case Facet::rank:
    return rankOf(pointer, node);
  case Facet::presence:
    return presenceOf(pointer, node);
  case Facet::serial:
    return serialOf(pointer, node);
  case Facet::block:
    return pointer.kind == recast ? facetOf(facet, pointer.operands[0], node) : held(facet, pointer, node);
  case Facet::number:
    break;
  }
  return numberOf(pointer, node);
}

Value Measures::held(Facet facet, const Value& pointer, Node node) {
  const auto slot = pointer.kind == variable ? std::optional(pointer.variable)
                    : pointer.kind == load   ? slots_.of(pointer, node)
                                             : std::nullopt;
  return slot && !(pointer.kind == variable && code_.variables[*slot].isTimeless) ? read(*slot, facet) : anyOf(facet);
}

Value Measures::positionOf(const Value& pointer, Node node) {
  const Targets targets = pointers_.targetsOf(pointer, node);
  const Bytes stride = pointer.pointee.value_or(Pointee()).size;
  const auto isFixed = [&](const Target& each) { return each.offsets.isExact() && regions_[each.region].isSingle; };
  if (targets.size() == 1 && isFixed(targets[0]) && regions_[targets[0].region].peers.empty() && stride > 0 &&
      (targets[0].grid == naturalGrid || targets[0].grid == shiftedGrid))
    return Value::of(targets[0].offsets.least / stride);
  if (pointer.kind == advance)
    return Value::ideal(add, positionOf(pointer.operands[0], node), numberOf(pointer.operands[1], node));
  if (pointer.kind == address && regions_[Regions::ofObject(pointer.variable)].isSingle)
    return Value::of(0);
  if (pointer.kind != member && pointer.kind != recast)
    return held(Facet::position, pointer, node);
  if (!isRegular(pointer))
    return all(solid(targets), isFixed) ? Value::of(0) : anyOf(Facet::position);
  const Value factor = Value::of(pointer.operands[0].pointee.value_or(Pointee()).size / stride);
  return Value::ideal(add, Value::ideal(multiply, positionOf(pointer.operands[0], node), factor),
                      Value::of(pointer.offsets.least / stride));
}

std::optional<Value> Measures::byteIn(RegionId region, const Value& pointer, Node node) {
  const Targets targets = solid(pointers_.targetsOf(pointer, node));
  if (targets.size() != 1 || targets[0].region != region || pointer.pointee.value_or(Pointee{0}).size != 1 ||
      (targets[0].grid != naturalGrid && targets[0].grid != shiftedGrid) ||
      (!regions_[region].peers.empty() && regions_[region].pointee.size != 1))
    return std::nullopt;
  return positionOf(pointer, node);
}

std::optional<Value> Measures::restOf(const Value& pointer, Node node) {
  const Targets targets = solid(pointers_.targetsOf(pointer, node));
  if (targets.empty() || pointer.pointee.value_or(Pointee{0}).size != 1)
    return std::nullopt;
  if (const auto end = regions_[targets[0].region].isSingle ? slots_.endOf(targets[0].region) : std::nullopt)
    if (const auto byte = byteIn(targets[0].region, pointer, node))
      return Value::ideal(subtract, read(*end), *byte);
  // A pointer into one of several strings carries its own rest, which no store must change.
  if (!all(targets, [&](const Target& target) {
        const auto end = slots_.endOf(target.region);
        return end && !slots_[*end].isWritten;
      }))
    return std::nullopt;
  if (pointer.kind == recast)
    return restOf(pointer.operands[0], node);
  if (pointer.kind == advance) {
    const auto rest = restOf(pointer.operands[0], node);
    return rest ? std::optional(Value::ideal(subtract, *rest, numberOf(pointer.operands[1], node))) : std::nullopt;
  }
  Value rest = held(Facet::rest, pointer, node);
  if (const auto greatest = pointer.kind == load ? greatestOf(pointer, node) : std::nullopt)
    return Value::among({{{x(0) - x(1), true}, {x(0)}, {x(2) - x(0)}}}, {rest, *greatest});
  if (rest.kind != variable)
    return std::nullopt;
  for (const Target& target : targets)
    for (const std::string& assumption : slots_[slots_.endOf(target.region).value_or(0)].assumptions)
      variables_[rest.variable].assumptions.insert(assumption);
  return rest;
}

Value Measures::rankOf(const Value& pointer, Node node) {
  if (pointer.kind == null)
    return Value::of(0, lengthType);
  const Value* base = pointer.kind == load ? nodeOfLink(pointer) : nullptr;
  const bool isOfStructure = base != nullptr && any(pointers_.targetsOf(*base, node), [&](const Target& target) {
                               return slots_.structureOf(target) != nullptr;
                             });
  return isOfStructure ? rankBehind(pointer, *base, node) : held(Facet::rank, pointer, node);
}

Value Measures::rankBehind(const Value& link, const Value& base, Node node) {
  std::vector<const Structure*> structures;
  for (const Target& target : solid(pointers_.targetsOf(base, node)))
    appendNew(structures, slots_.structureOf(target));
  const bool isPlain = std::erase(structures, nullptr) == 0 &&
                       all(structures, [&](const Structure* each) { return !slots_[each->cut].isWritten; });
  const std::map<Bytes, std::string>& links = structures[0]->links;
  if (!links.contains(link.operands[0].offsets.least) || (!isPlain && structures.size() > 1) ||
      !all(structures, [&](const Structure* each) { return each->links == links; }))
    return anyOf(Facet::rank);
  Value rank = Value::among({{{x(0)}, {x(1) - 1 - x(0), links.size() == 1}}}, {rankOf(base, node)}, lengthType);
  if (!isPlain) {
    // A node from elsewhere counts as one above the cut.
    rank.operands.push_back(read(structures[0]->cut));
    rank.cases[0].push_back({x(2) - 1 - x(1)});
    rank.cases.push_back({{x(1) - x(2)}});
  } else if (const auto own = links.size() > 1 ? slots_.of(link, node) : std::nullopt) {
    Polynomial room = x(1) - 1;
    for (const SlotId sibling : slots_.linksAt(base, node)) {
      rank.operands.push_back(read(sibling, Facet::rank));
      room = room - x(rank.operands.size());
      rank.cases[0].push_back({x(rank.operands.size()) - (sibling == own ? x(0) : 0), sibling == own});
    }
    rank.cases[0].push_back({room});
  }
  rank.isInput = isPlain && links.size() == 1;
  const Names names = mapped(links, [](const auto& each) { return "'" + each.second + "'"; });
  for (const Structure* each : structures) {
    Assumptions used = slots_[each->cut].assumptions;
    used.insert(std::string("the ") + (links.size() == 1 ? "list '" : "tree '") + regions_[each->head].name +
                "' has no cycle along " + joined(names, " and "));
    if (rank.operands[0].kind == variable)
      variables_[rank.operands[0].variable].assumptions.merge(used);
    else
      assumptions_.merge(used);
  }
  return rank;
}

Value Measures::presenceOf(const Value& pointer, Node node) {
  if (pointer.kind == null || pointer.kind == address || (pointer.kind == advance && pointer.fits))
    return Value::of(pointer.kind == null ? 0 : 1, truthType);
  return pointer.kind == recast ? presenceOf(pointer.operands[0], node) : held(Facet::presence, pointer, node);
}

Value Measures::serialOf(const Value& pointer, Node node) {
  const BuiltLists& built = slots_.built();
  if (!built.leadsToNode(pointers_.targetsOf(pointer, node)))
    return anyOf(Facet::serial);
  if (pointer.kind == null)
    return Value::of(0, lengthType);
  if (pointer.kind == address)
    return read(built.newest.at(Regions::ofObject(pointer.variable))).fitting(lengthType);
  if (pointer.kind == recast)
    return serialOf(pointer.operands[0], node);
  Value own = held(Facet::serial, pointer, node);
  if (pointer.kind != load)
    return own;
  const Value* base = nodeOfLink(pointer);
  const auto link = base == nullptr ? built.links.end() : built.links.find(pointer.operands[0].offsets.least);
  if (link == built.links.end() || !built.leadsToNode(pointers_.targetsOf(*base, node)))
    return Value::among({{{x(0) - x(1), true}, {x(2) - x(0)}}}, {own, read(built.count)}, lengthType);
  const auto& [later, earlier, highest] = link->second;
  return Value::among({{{x(0) - x(1), true}, {x(0) - x(2), true}}},
                      {own, nodeBehind(serialOf(*base, node), read(later), read(earlier), read(highest))}, lengthType);
}

std::optional<std::pair<Value, Value>> Measures::compared(const Value& a, const Value& b, Node node, bool isEquality) {
  if (!a.isPointer() || !b.isPointer())
    return std::nullopt;
  const auto isNull = [](const Value& side) {
    return side.kind == null || (side.kind == recast && side.operands[0].kind == null);
  };
  if (isEquality && (isNull(a) || isNull(b))) {
    const Value& tested = isNull(a) ? b : a;
    const Value& pointer = tested.kind == recast ? tested.operands[0] : tested;
    const Targets targets = pointers_.targetsOf(pointer, node);
    if (any(targets, [&](const Target& target) { return slots_.structureOf(target) != nullptr; }))
      return {{rankOf(pointer, node), Value::of(0, lengthType)}};
    if (!solid(targets).empty() && slots_.built().leadsToNode(targets))
      return {{serialOf(pointer, node), Value::of(0, lengthType)}};
    if (any(targets, [](const Target& target) { return target.region == failedRegion; }))
      return {{presenceOf(pointer, node), Value::of(0, truthType)}};
    return std::nullopt;
  }
  if (a.pointee.value_or(Pointee()).size != b.pointee.value_or(Pointee()).size ||
      !pointers_.areComparable(pointers_.targetsOf(a, node), pointers_.targetsOf(b, node), isEquality))
    return std::nullopt;
  return {{positionOf(a, node), positionOf(b, node)}};
}

} // namespace phasebound::frontend::c
