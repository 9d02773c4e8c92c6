#include "frontend/c/memory/slots.hpp"

#include "core/support/budget.hpp"
#include "core/support/loop_forest.hpp"
#include "frontend/c/memory/directions.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr std::size_t mostCellsOfLoad = 4;

std::string typeKeyOf(const Value& value) {
  return value.pointee ? value.pointee->type + "*"
                       : std::to_string(value.type.bits) + (value.type.isUnsigned ? "u" : "") +
                             (value.access.isBitField ? value.access.field : "");
}

/// The variables on which it depends whether a loop or a recursion goes on, and the instructions that feed them.
std::vector<bool> decidersOf(const Code& code) {
  const LoopForest loops(code.graph(false));
  std::vector<bool> decides(code.instructions.size());
  std::multimap<Var, std::size_t> definitions;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < decides.size(); ++i) {
    const Instruction& each = code.instructions[i];
    for (const Var variable : each.variables())
      definitions.emplace(variable, i);
    // A test that only sets a flag or a result may still decide.
    const bool isInner = each.frame != 0 && loops.innermostOf(each.source);
    if (each.is<op::Branch>() && (code.rootOf(each.frame) != 0 || isInner ||
                                  any(each.targets(), [&](Node next) { return loops.leaves(each.source, next); })))
      open.push_back(i);
  }
  while (!open.empty()) {
    const std::size_t index = open.back();
    open.pop_back();
    decides[index] = true;
    for (const Value* value : code.instructions[index].values())
      value->forEach([&](const Value& part) {
        if (part.kind != Value::Kind::variable || !part.isInteger())
          return;
        const auto [first, last] = definitions.equal_range(part.variable);
        for (auto definition = first; definition != last; ++definition)
          open.push_back(definition->second);
        definitions.erase(first, last);
      });
  }
  return decides;
}

} // namespace

Slots::Slots(const Code& code, PointsTo& pointers, const MemoryRules& rules)
    : code_(code), pointers_(pointers), regions_(pointers.regions()), rules_(rules) {
  for (Var i = 0; i < code.variables.size(); ++i) {
    const Variable& variable = code.variables[i];
    all_.push_back({.name = variable.name, .type = variable.type, .pointee = variable.pointee});
    if (const auto region = pointers.regionOf(i)) {
      all_[i].footprints = pointers.writesOf({op::Declare{{i}}});
      if (regions_[*region].isSingle)
        cells_[{*region, 0, variable.type.bits, variable.type.isUnsigned, ""}] = i;
    }
  }
  writes_ = mapped(code.instructions, [&](const Instruction& each) { return pointers.writesOf(each); });
  findCells();
  if (rules.lists)
    findStructures(rules);
  if (!rules.isFirstTranslation && code.procedures.empty())
    findBuiltLists();
  findGhosts();
  findStrings(rules);
  findHits();
}

bool Slots::isScalar(const Value& load) const {
  return (load.access.isFollowed || (load.access.isBitField && !rules_.isFirstTranslation)) &&
         (load.isInteger() || load.isPointer());
}

bool Slots::isOneOfStrings(const Target& target) const {
  const Region& region = regions_[target.region];
  return rules_.strings && !region.isSingle && region.pointee.size == 1 && region.pointee.record.empty() &&
         !regions_.nameOfEach(target.region, "").empty();
}

void Slots::findBuiltLists() {
  const std::vector<Footprint> links = built_.find(code_, pointers_);
  if (links.empty())
    return;
  const auto tally = [&](const IntegerType& type, int first, std::optional<Footprint> link = std::nullopt) {
    Slot& slot = all_.emplace_back(Slot{.kind = Slot::Kind::tally, .type = type, .first = first});
    for (const auto& node : link ? built_.newest : decltype(built_.newest)())
      slot.footprints.emplace_back(*link).region = node.first;
    return all_.size() - 1;
  };
  built_.count = tally(measureType, 0);
  for (auto& node : built_.newest)
    node.second = tally(measureType, 0);
  for (const Footprint& link : links)
    built_.links[link.offsets.least] = {tally(truthType, 1, link), tally(truthType, 1, link),
                                        tally(measureType, 0, link)};
}

void Slots::forEachLoad(const std::function<void(const Value&, const Instruction&, bool)>& visit) const {
  for (const Instruction& instruction : code_.instructions) {
    const auto* store = instruction.as<op::Store>();
    // An address is read before what it leads to.
    const std::function<void(const Value&)> walk = [&](const Value& value) {
      std::ranges::for_each(value.operands, walk);
      if (value.kind == Value::Kind::load && isScalar(value))
        visit(value, instruction, store != nullptr && &value == &store->place);
    };
    for (const Value* value : instruction.values())
      walk(*value);
  }
}

std::optional<Slots::CellKey> Slots::cellAt(const Value& load, const Target& target) const {
  const Region& region = regions_[target.region];
  if (!region.isSingle || !target.offsets.isExact() || (region.object != nullptr && region.object->isVolatile))
    return std::nullopt;
  return CellKey{target.region, target.offsets.least, load.type.bits, load.type.isUnsigned,
                 load.pointee             ? load.pointee->type + "*"
                 : load.access.isBitField ? load.access.field
                                          : ""};
}

std::vector<SlotId> Slots::cellsOf(const Value& load, Node node) const {
  std::vector<SlotId> cells;
  for (const Target& target : isScalar(load) ? solid(pointers_.targetsOf(load.operands[0], node)) : Targets()) {
    const auto key = cellAt(load, target);
    if (!key || !cells_.contains(*key))
      return {};
    cells.push_back(cells_.at(*key));
  }
  return cells;
}

std::optional<SlotId> Slots::of(const Value& load, Node node) const {
  if (const std::vector<SlotId> cells = cellsOf(load, node); cells.size() == 1)
    return cells[0];
  std::vector<SlotId> read;
  const auto ghost = ghosts_.find(ghostKeyOf(load, node, read));
  return ghost == ghosts_.end() ? std::nullopt : std::optional(ghost->second);
}

std::string Slots::ghostKeyOf(const Value& load, Node node, std::vector<SlotId>& read) const {
  const std::string key = isScalar(load) ? keyOf(load.operands[0], node, read) : "?";
  if (key.find('?') != std::string::npos)
    return {};
  const std::vector<Footprint> footprints = pointers_.footprintsOf(load, node);
  const bool isSteady = !footprints.empty() && all(footprints, [&](const Footprint& footprint) {
    const Object* object = regions_[footprint.region].object;
    return footprint.region != outsideRegion && (object == nullptr || !object->isVolatile);
  });
  return isSteady ? key + typeKeyOf(load) : "";
}

std::string Slots::keyOf(const Value& value, Node node, std::vector<SlotId>& read) const {
  using enum Value::Kind;
  spend(4);
  if (value.kind == variable || value.kind == load) {
    const auto slot = value.kind == variable ? std::optional(value.variable) : of(value, node);
    if (!slot || (value.kind == variable && code_.variables[*slot].isTimeless))
      return "?";
    read.push_back(*slot);
    return "$" + std::to_string(*slot);
  }
  if (contains(std::array{arbitrary, lost, constrained, near, oneOf, length}, value.kind))
    return "?";
  std::string key = "(" + std::to_string(static_cast<int>(value.kind)) + " " + value.constant.toString() + " " +
                    std::to_string(value.variable) + " " + std::to_string(value.offsets.least) + " " + typeKeyOf(value);
  for (const Value& operand : value.operands)
    key += keyOf(operand, node, read);
  return key + ")";
}

void Slots::findCells() {
  std::set<std::string> names;
  forEachLoad([&](const Value& load, const Instruction& instruction, bool isStore) {
    const Targets targets = isStore ? Targets() : solid(pointers_.targetsOf(load.operands[0], instruction.source));
    for (const Target& target : targets.size() <= mostCellsOfLoad ? targets : Targets()) {
      const auto key = cellAt(load, target);
      if (!key || cells_.contains(*key))
        continue;
      const Region& region = regions_[target.region];
      const Footprint footprint = Footprint::of(load, target.region, target.offsets);
      // Inputs must be free to differ.
      bool isFree = region.holdsInputs && region.peers.empty();
      for (auto other = cells_.lower_bound({target.region, std::numeric_limits<Bytes>::min(), 0, false, ""});
           isFree && other != cells_.end() && std::get<0>(other->first) == target.region; ++other) {
        const Footprint& known = all_[other->second].footprints[0];
        isFree = known.isBeside(footprint) || !overlap(known.offsets, known.size, footprint.offsets, footprint.size);
      }
      const std::string name = isFree ? region.nameOf(target.path) : "";
      cells_[*key] = all_.size();
      all_.push_back(
          {Slot::Kind::cell, names.insert(name).second ? name : "", load.type, load.pointee, {footprint}, target.path});
    }
  });
}

const Structure* Slots::structureOf(const Target& target) const {
  const auto found = structures_.find(regions_[target.region].head.value_or(target.region));
  return found == structures_.end() || target.offsets != Offsets() ? nullptr : &found->second;
}

void Slots::findStructures(const MemoryRules& rules) {
  std::map<RegionId, SeenLinks> seen;
  std::optional<LoopForest> loops;
  std::map<RegionId, RegionId> tails;
  std::optional<std::map<const Value*, LinkUse>> uses;
  forEachLoad([&](const Value& load, const Instruction& instruction, bool isStore) {
    const Value* node = isStore ? nullptr : nodeOfLink(load);
    if (node == nullptr)
      return;
    if (!uses && !rules.isFirstTranslation)
      uses = linkUsesIn(code_, regions_.timeline());
    const LinkUse use = uses ? uses->at(&load) : LinkUse::walked;
    for (const Target& target : use == LinkUse::read ? Targets() : pointers_.targetsOf(*node, instruction.source)) {
      const Region& region = regions_[target.region];
      if (!region.isInput || target.offsets != Offsets() ||
          region.pointee.record != load.pointee.value_or(Pointee()).record)
        continue;
      SeenLinks& own = seen[region.head.value_or(target.region)];
      const Footprint link = Footprint::of(load, target.region, load.operands[0].offsets);
      own.links[link.offsets.least] = link;
      if (region.head && use == LinkUse::walked && regions_.timeline().repeats(instruction.source)) {
        own.walked.insert(link.offsets.least);
        tails[*region.head] = target.region;
        if (code_.rootOf(instruction.frame) != 0 &&
            !(loops ? *loops : loops.emplace(code_.graph(false))).innermostOf(instruction.source))
          own.descended.insert(link.offsets.least);
      }
    }
  });
  for (auto& [head, own] : seen) {
    if (own.walked.empty() || regions_[head].name.empty())
      continue;

    Structure& structure = structures_[head] = {.head = head, .cut = all_.size()};
    Slot& cut = all_.emplace_back(Slot{.kind = Slot::Kind::cut, .type = measureType});
    for (auto [offset, link] : linksOfOneDirection(own, rules.isFirstTranslation ? nullptr : &regions_.unit())) {
      structure.links[offset] = nameOf(link);
      for (const RegionId region : {head, tails[head]}) {
        link.region = region;
        cut.footprints.push_back(link);
      }
    }
  }
}

std::vector<SlotId> Slots::linksAt(const Value& base, Node node) const {
  std::vector<SlotId> read;
  const auto found = links_.find(keyOf(base, node, read));
  return found == links_.end() ? std::vector<SlotId>() : found->second;
}

void Slots::findGhosts() {
  std::set<std::string> seen;
  // A ghost in an address makes those of the next iteration possible.
  for (int iteration = 0; iteration < 2; ++iteration, seen.clear()) {
    forEachLoad([&](const Value& load, const Instruction& instruction, bool) {
      const Node at = instruction.source;
      const Value* node = nodeOfLink(load);
      const bool isOfTree = node != nullptr && any(pointers_.targetsOf(*node, at), [&](const Target& target) {
                              const Structure* structure = structureOf(target);
                              return structure != nullptr && structure->links.size() > 1 &&
                                     structure->links.contains(load.operands[0].offsets.least);
                            });
      std::vector<SlotId> read;
      if (cellsOf(load, at).size() != 1) {
        const std::string key = ghostKeyOf(load, at, read);
        if (key.empty())
          return;
        const bool isString =
            rules_.hasGreatestElements && load.isPointer() &&
            any(pointers_.targetsOf(load, at), [&](const Target& target) { return isOneOfStrings(target); });
        if ((!seen.insert(key).second || isOfTree || isString) && ghosts_.try_emplace(key, all_.size()).second) {
          for (const SlotId each : read)
            all_[each].dependents.push_back(all_.size());
          all_.push_back({.kind = Slot::Kind::ghost, .type = load.type, .pointee = load.pointee});
        }
      }
      if (const auto slot = isOfTree ? of(load, at) : std::nullopt)
        if (const std::string key = keyOf(*node, at, read); key.find('?') == std::string::npos)
          appendNew(links_[key], *slot);
    });
  }
  // The targets of a pointer that is read from memory depend on where it is read.
  forEachLoad([&](const Value& load, const Instruction& instruction, bool) {
    if (const auto slot = of(load, instruction.source); slot && all_[*slot].kind == Slot::Kind::ghost)
      for (const Footprint& footprint : pointers_.footprintsOf(load, instruction.source))
        appendNew(all_[*slot].footprints, footprint);
  });
}

std::optional<SlotId> Slots::endOf(RegionId region) const {
  const auto found = ends_.find(region);
  return found == ends_.end() ? std::nullopt : std::optional(found->second);
}

void Slots::findStrings(const MemoryRules& rules) {
  const std::vector<bool> decides = decidersOf(code_);
  for (std::size_t i = 0; i < code_.instructions.size(); ++i) {
    const Node node = code_.instructions[i].source;
    const auto visit = [&](const Value& value) {
      const bool scans = rules.scans && decides[i] && value.kind == Value::Kind::load && isScalar(value) &&
                         value.access.isFollowed && value.access.size == 1 && regions_.timeline().repeats(node);
      if (!scans && value.kind != Value::Kind::length)
        return;
      for (const Target& target : solid(pointers_.targetsOf(value.operands[0], node))) {
        const Region& region = regions_[target.region];
        if (!(region.isSingle || isOneOfStrings(target)) || (scans && target.offsets.isExact()) ||
            (region.object != nullptr && region.object->isVolatile))
          continue;
        const bool isText = region.isInput
                                ? region.pointee.size == 1 && region.pointee.record.empty()
                                : region.global != nullptr && region.global->declaration->has(Mark::isArray) &&
                                      region.global->declaration->facts.stride == 1;
        const bool isInput = rules.strings && region.holdsInputs && isText && !region.name.empty();
        if (scans && (isInput || !region.holdsInputs || !region.isSingle))
          scanned_.insert(target.region);
        if (ends_.try_emplace(target.region, all_.size()).second)
          all_.push_back({.kind = Slot::Kind::end,
                          .name = isInput ? "length(" + region.name + ")" : "",
                          .type = measureType,
                          .footprints = {{target.region, strided({}, 1, 0), 1}}});
      }
    };
    for (const Value* value : code_.instructions[i].values())
      value->forEach(visit);
  }
}

bool Slots::isEverWritten(const Footprint& footprint, Assumptions& used) const {
  return any(indices(writes_.size()), [&](std::size_t i) {
    const Instruction& instruction = code_.instructions[i];
    if (const auto* call = instruction.as<op::Overwrite>())
      return regions_.isReachable(footprint.region, instruction.source, call->isByLibrary, used);
    return any(writes_[i],
               [&](const Footprint& write) { return regions_.hits(write, footprint, instruction.source, used); });
  });
}

void Slots::findHits() {
  constexpr Bytes sizeOfErrno = 4;
  // Two objects of the code's own never meet.
  std::map<RegionId, std::vector<SlotId>> byRegion;
  std::vector<SlotId> foreign;
  std::vector<SlotId> everything;
  for (SlotId id = 0; id < all_.size(); ++id) {
    for (const Footprint& footprint : all_[id].footprints)
      (regions_[footprint.region].object == nullptr ? foreign : byRegion[footprint.region]).push_back(id);
    if (!all_[id].footprints.empty())
      everything.push_back(id);
    const auto mayBeErrno = [&](const Footprint& footprint) {
      return regions_[footprint.region].isInput && all_[id].kind == Slot::Kind::cell && footprint.field.empty() &&
             footprint.sort == Footprint::Sort::integer && footprint.size <= sizeOfErrno;
    };
    if (code_.maySetErrno && !rules_.isFirstTranslation && any(all_[id].footprints, mayBeErrno))
      all_[id].assumptions.insert(errnoAssumption);
  }
  hits_.resize(writes_.size());
  for (std::size_t i = 0; i < writes_.size(); ++i) {
    const Instruction& instruction = code_.instructions[i];
    const auto check = [&](const std::vector<SlotId>& slots, const auto& isHit) {
      for (const SlotId id : slots)
        if (any(all_[id].footprints,
                [&](const Footprint& footprint) { return isHit(footprint, all_[id].assumptions); }))
          hits_[i].push_back(id);
    };
    if (const auto* call = instruction.as<op::Overwrite>())
      check(everything, [&](const Footprint& footprint, Assumptions& used) {
        spend(1);
        return !regions_[footprint.region].isConstant &&
               regions_.isReachable(footprint.region, instruction.source, call->isByLibrary, used);
      });
    for (const Footprint& write : writes_[i]) {
      const auto isHit = [&](const Footprint& footprint, Assumptions& used) {
        return regions_.hits(write, footprint, instruction.source, used);
      };
      const bool isOwn = regions_[write.region].object != nullptr;
      check(isOwn ? byRegion[write.region] : everything, isHit);
      if (isOwn)
        check(foreign, isHit);
    }
    sortUnique(hits_[i]);
    std::erase_if(hits_[i], [&](SlotId id) { return contains(instruction.variables(), id); });
    for (const SlotId id : hits_[i])
      all_[id].isWritten = true;
  }
}

std::vector<SlotId> Slots::dependentsOf(std::vector<SlotId> slots) const {
  const std::size_t given = slots.size();
  std::set<SlotId> found;
  for (std::size_t i = 0; i < slots.size(); ++i)
    for (const SlotId dependent : all_[slots[i]].dependents)
      if (found.insert(dependent).second)
        slots.push_back(dependent);
  spend(slots.size());
  return {slots.begin() + static_cast<std::ptrdiff_t>(given), slots.end()};
}

} // namespace phasebound::frontend::c
