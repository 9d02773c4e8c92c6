#include "frontend/c/memory/points_to.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

/// After so many, an offset may be anywhere in its object.
constexpr int mostGrowths = 2;
constexpr Bytes greatestStep = Bytes{1} << 31;

std::optional<Bytes> numberOf(const Value& value) {
  if (value.kind == Value::Kind::subtract && value.fits) {
    const auto a = numberOf(value.operands[0]);
    const auto b = numberOf(value.operands[1]);
    return a && b ? std::optional(*a - *b) : std::nullopt;
  }
  const auto number = value.kind == Value::Kind::constant ? value.constant.toInt() : std::nullopt;
  return number && *number > -greatestStep && *number < greatestStep ? std::optional<Bytes>(*number) : std::nullopt;
}

Grid joinOf(Grid a, Grid b) {
  return a == b || std::min(a, b) == unsetGrid || std::max(a, b) == shiftedGrid ? std::max(a, b) : noGrid;
}

} // namespace

bool isRegular(const Value& step) {
  const Bytes from = step.operands[0].pointee.value_or(Pointee{0}).size;
  const Bytes to = step.pointee.value_or(Pointee{0}).size;
  return from > 0 && to > 0 && from % to == 0 && step.offsets.least % to == 0 && step.kind != Value::Kind::near;
}

Targets solid(Targets targets) {
  std::erase_if(targets, [](const Target& each) { return each.region == nullRegion || each.region == failedRegion; });
  return targets;
}

PointsTo::PointsTo(const Code& code, const Unit& unit, const MemoryRules& rules)
    : code_(code), regions_(code, unit, rules), variables_(code.variables.size()) {
  for (std::size_t i = 0; i < code.objects.size(); ++i)
    if (const auto variable = code.objects[i].variable)
      regionOf_[*variable] = Regions::ofObject(i);
  for (const std::optional<Var>& parameter : code.parameters)
    if (parameter && code.variables[*parameter].pointee)
      parameters_.emplace_back(*parameter, regions_.ofParameter(*parameter));
  for (const Instruction& instruction : code.instructions)
    if (instruction.is<op::Overwrite>())
      overwrites_.push_back(&instruction);
  solve();
  // A grid depends on whether an offset is exact, so it waits until that is known.
  hasGrids_ = true;
  solve();
}

void PointsTo::solve() {
  for (const auto& [parameter, region] : parameters_)
    absorb(variables_[parameter], {startOf(region)});
  for (grew_ = true; std::exchange(grew_, false);) {
    for (const Instruction& instruction : code_.prelude)
      visit(instruction, 0);
    for (const Instruction& instruction : code_.instructions)
      visit(instruction, instruction.source);
    spreadEscapes();
  }
}

Target PointsTo::startOf(RegionId id) const {
  const Region& region = regions_[id];
  const bool isIndexed = region.global != nullptr ? region.global->declaration->has(Mark::isArray) : !region.isCopy;
  return {.region = id,
          .path = region.name.empty() && region.nameOfEach.empty() ? Path() : Path(isIndexed ? "[0]" : ""),
          .grid = hasGrids_ ? naturalGrid : unsetGrid};
}

Bytes PointsTo::sizeOf(RegionId region) const {
  return regions_[region].object == nullptr ? 0 : regions_[region].object->size;
}

std::optional<RegionId> PointsTo::regionOf(Var variable) const {
  const auto found = regionOf_.find(variable);
  return found == regionOf_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<RegionId> PointsTo::firstTargetOf(const Footprint& cell) const {
  const auto found = inputs_.find(cell);
  return found == inputs_.end() ? std::nullopt : std::optional(found->second.second);
}

bool PointsTo::absorb(Targets& into, const Targets& more) const {
  bool grew = false;
  for (const Target& target : more) {
    spend(2 + into.size() / 4);
    const auto known = std::ranges::lower_bound(into, target.region, {}, &Target::region);
    if (known == into.end() || known->region != target.region) {
      into.insert(known, target)->growths = 0;
      grew = true;
      continue;
    }
    const Grid grid = joinOf(known->grid, target.grid);
    grew = std::exchange(known->grid, grid) != grid || grew;
    const Offsets hull = hullOf(known->offsets, target.offsets);
    if (!hull.isExact() && known->path && known->path != target.path) {
      const Path both = eitherOf(known->path, target.path);
      grew = std::exchange(known->path, both) != both || grew;
    }
    if (hull == known->offsets || target.region <= failedRegion)
      continue;
    known->offsets =
        ++known->growths > mostGrowths
            ? hullOf(hull, strided(hull, hull.step, known->growths > 2 * mostGrowths ? 0 : sizeOf(target.region)))
            : hull;

    grew = true;
  }
  return grew;
}

Targets PointsTo::targetsOf(const Value& pointer, Node node) {
  using enum Value::Kind;
  switch (pointer.kind) {
  case variable:
    return variables_[pointer.variable];
  case null:
    return {startOf(pointer.constant.isZero() ? nullRegion : failedRegion)};
  case address:
    return {startOf(Regions::ofObject(pointer.variable))};
  case load:
    return loaded(pointer, node);
  case advance:
    return advanced(pointer, node);
  case member:
  case recast:
  case near:
    return stepped(pointer, node);
  case oneOf: {
    Targets all;
    for (const Value& operand : pointer.operands)
      absorb(all, targetsOf(operand, node));
    return all;
  }
  default:
    return {startOf(outsideRegion)};
  }
}

Targets PointsTo::advanced(const Value& step, Node node) {
  Targets targets = targetsOf(step.operands[0], node);
  const Bytes stride = step.pointee.value_or(Pointee{0}).size;
  const auto count = stride > 0 && stride < greatestStep ? numberOf(step.operands[1]) : std::nullopt;
  for (Target& target : targets) {
    if (target.region <= failedRegion)
      continue;
    target.path = extended(target.path, "[" + (count ? std::to_string(*count) : "*") + "]");
    if (count)
      target.offsets = target.offsets + Offsets{*count * stride, *count * stride};
    else if (stride > 0 && step.extent > stride)
      target.offsets = target.offsets + Offsets{0, step.extent - stride, stride};
    else
      target.offsets = strided(target.offsets, stride, sizeOf(target.region));
  }
  return targets;
}

Targets PointsTo::stepped(const Value& step, Node node) {
  Targets targets = targetsOf(step.operands[0], node);
  const Pointee from = step.operands[0].pointee.value_or(Pointee());
  const Pointee to = step.pointee.value_or(Pointee());
  const bool isExact =
      all(solid(targets), [&](const Target& each) { return each.offsets.isExact() && regions_[each.region].isSingle; });
  for (Target& target : targets) {
    const bool isAtStart = regions_[target.region].isInput && (target.path == "[0]" || target.path == "[0]?");
    if (step.kind == Value::Kind::recast && isAtStart)
      target.path = to.type == regions_[target.region].pointee.type ? "[0]" : "[0]?";
    else
      target.path = step.kind == Value::Kind::member ? extended(target.path, step.name) : Path();
    if (target.region > failedRegion)
      target.offsets = target.offsets + step.offsets;
    if (!hasGrids_)
      continue;
    if (isRegular(step)) {
      if (!from.isAligned && from.size != to.size && target.grid != unsetGrid)
        target.grid = target.grid == naturalGrid              ? shiftedGrid
                      : target.grid == shiftedGrid || isExact ? target.grid
                                                              : noGrid;
    } else if (step.kind == Value::Kind::near || !(isExact || to.isAligned || !regions_.timeline().repeats(node))) {
      target.grid = noGrid;
    } else {
      const auto key =
          isExact ? std::tuple(static_cast<const Value*>(nullptr), target.region, target.offsets.least, to.size)
                  : std::tuple(&step, RegionId{0}, Bytes{0}, Bytes{0});
      target.grid = grids_.try_emplace(key, noGrid + 1 + grids_.size()).first->second;
    }
  }
  return targets;
}

std::vector<Footprint> PointsTo::footprintsOf(const Value& load, Node node) {
  return mapped(solid(targetsOf(load.operands[0], node)),
                [&](const Target& target) { return Footprint::of(load, target.region, target.offsets); });
}

Targets PointsTo::loaded(const Value& load, Node node) {
  const Pointee pointee = load.pointee.value_or(Pointee());
  Targets result;
  const auto add = [&](const Targets& stored, Bytes stride) {
    if (stride == pointee.size || all(stored, [](const Target& each) { return each.region <= failedRegion; }))
      return void(absorb(result, stored));
    Targets targets = stored;
    for (Target& target : targets)
      if (target.region > failedRegion)
        target = {
            .region = target.region, .offsets = target.offsets, .path = {}, .grid = hasGrids_ ? noGrid : unsetGrid};
    absorb(result, targets);
  };
  for (const Target& place : solid(targetsOf(load.operands[0], node))) {
    const Footprint footprint = Footprint::of(load, place.region, place.offsets);
    const Region& region = regions_[place.region];
    if (region.holdsInputs) {
      const std::size_t before = regions_.size();
      const RegionId first = regions_.behind(footprint, place.path, pointee);
      grew_ = inputs_.try_emplace(footprint, pointee, first).second || regions_.size() > before || grew_;
      Target start = startOf(first);
      start.path = regions_[first].pointee.type == pointee.type ? start.path : extended(start.path, "?");
      add({start}, regions_[first].pointee.size);
    } else if (region.global != nullptr) {
      add({startOf(nullRegion)}, 0);
    }
    const auto changes = [&](const Instruction* call) {
      return regions_.timeline().reaches(call->source, node) &&
             regions_.isReachable(place.region, call->source, false, assumptions_);
    };
    const bool isVolatile = !load.access.isFollowed || (region.object != nullptr && region.object->isVolatile);
    if (place.region == outsideRegion || isVolatile || (!region.isConstant && any(overwrites_, changes)))
      add({startOf(outsideRegion)}, 0);
    for (const auto& [holder, entries] : storedIn_) {
      const auto isOwn = [&](RegionId id) { return regions_[id].object != nullptr; };
      if (holder != place.region && isOwn(holder) && isOwn(place.region))
        continue;
      for (const std::size_t index : entries)
        if (const Stored& entry = stored_[index]; regions_.timeline().reaches(entry.node, node) &&
                                                  regions_.hits(entry.place, footprint, entry.node, assumptions_))
          add(entry.targets, entry.stride);
    }
  }
  return result;
}

std::vector<Footprint> PointsTo::bytesOf(const Value& start, const Value& size, Node node) {
  const auto count = numberOf(size);
  return mapped(solid(targetsOf(start, node)), [&](const Target& target) {
    return Footprint{target.region, target.offsets, std::max<Bytes>(count.value_or(0), 0)};
  });
}

std::vector<Footprint> PointsTo::writesOf(const Instruction& instruction) {
  if (const auto* store = instruction.as<op::Store>())
    return footprintsOf(store->place, instruction.source);
  if (const auto* fill = instruction.as<op::Fill>())
    return bytesOf(fill->start, fill->count, instruction.source);
  if (const auto* create = instruction.as<op::Create>())
    return bytesOf(create->start, {}, instruction.source);
  std::vector<Footprint> footprints;
  for (const Var variable : instruction.is<op::Enter>() ? std::span<const Var>() : instruction.variables())
    if (const auto region = regionOf(variable))
      footprints.push_back(
          {*region, {}, sizeOf(*region), sizeOf(*region) > 1 ? Footprint::Sort::integer : Footprint::Sort::any});
  return footprints;
}

void PointsTo::outlive(const Targets& targets) {
  for (const Target& target : targets)
    if (const Object* object = regions_[target.region].object;
        object != nullptr && object->kind == Object::Kind::local && code_.rootOf(object->frame) != 0)
      grew_ = regions_.makeMany(target.region) || grew_;
}

void PointsTo::store(const Instruction& instruction, const std::vector<Footprint>& places, Node node,
                     const Targets& targets, Bytes stride) {
  for (const Footprint& place : places) {
    const auto [index, isNew] = storedBy_.try_emplace({&instruction, place.region}, stored_.size());
    if (isNew) {
      storedIn_[place.region].push_back(stored_.size());
      stored_.push_back({place, node, {}, stride});
    }
    Stored& entry = stored_[index->second];
    const Offsets hull = hullOf(entry.place.offsets, place.offsets);
    grew_ = std::exchange(entry.place.offsets, hull) != hull || grew_;
    grew_ = absorb(entry.targets, targets) || grew_;
    if (!entry.targets.empty() && entry.targets.back().region > failedRegion)
      withPointers_.insert(index->second);
  }
  outlive(targets);
}

void PointsTo::scan(const Footprint& footprint, Node node) {
  if (hasGrids_)
    scanned_.insert(footprint);
  for (const std::size_t index : withPointers_)
    if (const Stored& entry = stored_[index]; regions_.hits(entry.place, footprint, entry.node, assumptions_))
      escape(entry.targets, node);
  for (auto input = inputs_.lower_bound({footprint.region, {std::numeric_limits<Bytes>::min()}});
       input != inputs_.end() && input->first.region == footprint.region; ++input)
    if (overlap(input->first.offsets, input->first.size, footprint.offsets, footprint.size))
      escape({{input->second.second}}, node);
}

void PointsTo::compare(const Value& a, const Value& b, Node node, bool isEquality) {
  Targets both = solid(targetsOf(a, node));
  const std::size_t first = both.size();
  append(both, solid(targetsOf(b, node)));
  const bool moves = any(both, [](const Target& each) { return each.offsets != Offsets(); });
  if (first == 0 || first == both.size() || (isEquality && !moves))
    return;
  for (const Target& one : both)
    for (const Target& other : both)
      if (regions_[one.region].isInput && (regions_[other.region].isInput || other.region == outsideRegion))
        grew_ = regions_.makePeers(one.region, other.region) || grew_;
}

bool PointsTo::areComparable(const Targets& a, const Targets& b, bool isEquality) const {
  Targets both = solid(a);
  if (both.empty() || solid(b).empty())
    return false;
  append(both, solid(b));
  if (isEquality && both.size() < a.size() + b.size())
    return false;
  const Target& first = both[0];
  if (first.grid > noGrid)
    return all(both, [&](const Target& each) { return each.grid == first.grid; });
  if (regions_[first.region].isSingle && all(both, [&](const Target& each) {
        return each.region == first.region && (each.grid == naturalGrid || each.grid == shiftedGrid);
      }))
    return true;
  // Otherwise each position must be a true address.
  return all(both, [&](const Target& each) {
    return each.grid == naturalGrid && (!regions_[each.region].isSingle || !regions_[each.region].peers.empty());
  });
}

void PointsTo::visitValue(const Value& value, Node node) {
  if (value.kind == Value::Kind::distance)
    compare(value.operands[0], value.operands[1], node, false);
  else if (value.kind == Value::Kind::load && value.isPointer())
    (void)loaded(value, node);
  else if (value.kind == Value::Kind::load)
    for (const Footprint& footprint : footprintsOf(value, node))
      scan(footprint, node);
  for (const Value& operand : value.operands)
    visitValue(operand, node);
}

void PointsTo::visit(const Instruction& instruction, Node node) {
  const auto* put = instruction.as<op::Store>();
  for (const Value* value : instruction.values())
    visitValue(put != nullptr && value == &put->place ? value->operands[0] : *value, node);
  const auto bytesLike = [&](const Value& value) {
    return Targets{
        startOf(value.kind == Value::Kind::constant && value.constant.isZero() ? nullRegion : outsideRegion)};
  };
  if (put != nullptr && put->place.isPointer()) {
    const Targets targets = targetsOf(put->value, node);
    store(instruction, footprintsOf(put->place, node), node, targets, put->place.pointee->size);
  } else if (put != nullptr) {
    if (put->value.isPointer())
      escape(targetsOf(put->value, node), node);
    store(instruction, footprintsOf(put->place, node), node, bytesLike(put->value), 0);
  } else if (const auto* fill = instruction.as<op::Fill>()) {
    store(instruction, bytesOf(fill->start, fill->count, node), node, bytesLike(fill->byte.value_or(Value())), 0);
  } else if (const auto* read = instruction.as<op::Scan>()) {
    for (const Footprint& footprint : bytesOf(read->start, read->count, node))
      scan(footprint, node);
  } else if (const auto* leak = instruction.as<op::Escape>()) {
    for (const Value& value : leak->values)
      escape(targetsOf(value, node), node, leak->handsOut);
  } else if (const auto* test = instruction.as<op::Branch>();
             test != nullptr && test->left.isPointer() && test->right.isPointer()) {
    compare(test->left, test->right, node, test->isEquality());
  }
  for (std::size_t i = 0; i < instruction.assigned().size(); ++i) {
    const Var variable = instruction.variables()[i];
    if (!code_.variables[variable].pointee)
      continue;
    const Targets targets = targetsOf(instruction.assigned()[i], node);
    grew_ = absorb(variables_[variable], targets) || grew_;
    if (instruction.is<op::Enter>())
      outlive(targets);
  }
  for (const auto& [own, received] : instruction.results()) {
    grew_ = absorb(variables_[received], variables_[own]) || grew_;
    outlive(variables_[own]);
  }
}

} // namespace phasebound::frontend::c
