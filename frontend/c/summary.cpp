#include "frontend/c/summary.hpp"

#include "frontend/c/lowering/writer.hpp"
#include "frontend/c/tree/side_effects.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr std::size_t mostPlacesInRegion = 24;
constexpr std::size_t mostPairs = 400;

class Summariser {
public:
  Summariser(Memory& memory, const Unit& unit, const Findings& findings)
      : memory_(memory), code_(memory.code), regions_(memory.pointers.regions()), findings_(findings), out_(unit) {}

  std::optional<Code> write() && {
    Code& code = out_.code;
    out_.at = out_.newNode();
    code.exit = out_.newNode();
    out_.moveTo(out_.newNode());
    for (const std::optional<Var>& parameter : code_.parameters) {
      code.parameters.emplace_back();
      if (parameter) {
        code.parameters.back() = parameters_[*parameter] = code.variables.size();
        code.variables.push_back(code_.variables[*parameter]);
        code.variables.back().key.clear();
      }
    }
    findVisible();
    if (!writeCostAndResult() || !requireApart())
      return std::nullopt;
    writeEscapes();
    writeStores();
    for (const auto& [place, input] : memory_.pointers.inputs())
      out_.assign(pointerTo(input.second).variable, placeOf(place, input.first));
    if (code_.graph(false).search({0}).reached[code_.exit])
      out_.moveTo(code.exit);
    code.uncounted = code_.uncounted;
    code.maySetErrno = code_.maySetErrno;
    // A caller assumes these itself if it has to.
    for (const std::string& assumption : findings_.assumptions)
      if (!assumption.starts_with("the string "))
        code.assumptions.insert(assumption);
    return std::move(code);
  }

private:
  [[nodiscard]] bool isPrivate(RegionId id) const {
    return regions_[id].object != nullptr && regions_[id].global == nullptr && !regions_[id].object->isShared;
  }
  [[nodiscard]] bool isVisible(RegionId id) const { return !isPrivate(id) || visible_.contains(id); }

  [[nodiscard]] Targets resultTargets() const {
    const bool isPointer = code_.result && code_.variables[*code_.result].pointee;
    return isPointer
               ? memory_.pointers.targetsOf({.kind = Value::Kind::variable, .variable = code_.result.value_or(0)}, 0)
               : Targets();
  }

  /// The function's own objects that outlive it.
  void findVisible() {
    for (const Target& target : resultTargets())
      visible_.insert(target.region);
    for (std::size_t size = visible_.size() + 1; std::exchange(size, visible_.size()) != visible_.size();)
      for (const PointsTo::Stored& entry : memory_.pointers.stored())
        for (const Target& target : isVisible(entry.place.region) && entry.node != 0 ? entry.targets : Targets())
          visible_.insert(target.region);
  }

  /// To its start. The function's own objects are all one.
  Value pointerTo(RegionId id) {
    const Region& region = regions_[id];
    if (id <= failedRegion)
      return {.kind = id == outsideRegion ? Value::Kind::lost : Value::Kind::null, .pointee = Pointee()};
    if (region.object != nullptr && region.object->isShared)
      return {.kind = Value::Kind::lost, .pointee = Pointee()};
    if (region.global != nullptr)
      return out_.addressOfGlobal(region.object->key);
    if (region.parameter)
      return out_.read(parameters_.at(*region.parameter));
    const RegionId key = isPrivate(id) ? outsideRegion : id;
    if (!pointers_.contains(key) && isPrivate(id)) {
      pointers_[key] = {.kind = Value::Kind::address, .variable = out_.code.objects.size(), .pointee = Pointee()};
      out_.code.objects.push_back({.kind = Object::Kind::many});
    } else if (!pointers_.contains(key)) {
      out_.code.variables.push_back({.name = "_reached", .pointee = region.pointee, .isTimeless = true});
      pointers_[key] = out_.read(out_.code.variables.size() - 1);
    }
    return pointers_[key];
  }

  Value addressOf(RegionId region, const Offsets& offsets, const Pointee& pointee = {}) {
    return pointerTo(region).derived(Value::Kind::near, pointee, isPrivate(region) ? strided({}, 1, 0) : offsets);
  }

  Value placeOf(const Footprint& footprint, const std::optional<Pointee>& pointee) {
    return {
        .kind = Value::Kind::load,
        .type = {.bits = footprint.sort == Footprint::Sort::integer ? static_cast<std::size_t>(footprint.size) * 8 : 0},
        .operands = {addressOf(footprint.region, footprint.offsets)},
        .pointee = pointee,
        .access = {footprint.size, footprint.field, footprint.sort == Footprint::Sort::any}};
  }

  Value oneOf(const Targets& targets, const Pointee& pointee) {
    return {.kind = Value::Kind::oneOf,
            .operands = mapped(targets,
                               [&](const Target& each) {
                                 const Value start = pointerTo(each.region);
                                 return each.offsets == Offsets() && !isPrivate(each.region)
                                            ? start.as(pointee)
                                            : addressOf(each.region, each.offsets, pointee);
                               }),
            .pointee = pointee};
  }

  /// As the function reads it at its entry.
  std::optional<Value> firstValueOf(const Slot& cell) {
    const Footprint& footprint = cell.footprints.at(0);
    const auto start = firstPointerTo(footprint.region);
    if (!start || !cell.path || footprint.isBitField)
      return std::nullopt;
    Value load = placeOf(footprint, cell.pointee);
    load.type = cell.type;
    load.operands[0] = start->derived(Value::Kind::member, {.size = footprint.size}, footprint.offsets);
    load.operands[0].name = *cell.path;
    return load;
  }

  std::optional<Value> firstPointerTo(RegionId region) {
    if (regions_[region].parameter || regions_[region].global != nullptr)
      return pointerTo(region);
    for (SlotId id = 0; id < memory_.slots.size(); ++id)
      if (const Slot& cell = memory_.slots[id];
          cell.kind == Slot::Kind::cell && cell.pointee && memory_.pointers.firstTargetOf(cell.footprints[0]) == region)
        return firstValueOf(cell);
    return std::nullopt;
  }

  std::optional<Value> inputAt(std::size_t position) {
    const Var input = findings_.inputs.at(position);
    if (parameters_.contains(input))
      return out_.read(parameters_[input]);
    if (input < code_.variables.size())
      return out_.read(out_.globalVariable(code_.variables[input].key, code_.variables[input].type));
    if (!memory_.inputs.contains(input))
      return std::nullopt;
    const auto [facet, slot] = memory_.inputs.at(input);
    if (facet == Facet::number)
      return firstValueOf(memory_.slots[slot]);
    const auto text = facet == Facet::rest ? firstPointerTo(memory_.slots[slot].footprints[0].region) : std::nullopt;
    return text ? std::optional(
                      Value{.kind = Value::Kind::length, .type = lengthType, .operands = {text->as(Pointee())}})
                : std::nullopt;
  }

  bool writeCostAndResult() {
    bool isMeasured = true;
    const std::function<void(Value&)> resolve = [&](Value& value) {
      const auto input = value.kind == Value::Kind::variable ? inputAt(value.variable) : std::nullopt;
      isMeasured = isMeasured && (input || value.kind != Value::Kind::variable);
      std::ranges::for_each(value.operands, resolve);
      value = input.value_or(value);
    };
    std::vector<Value> atoms = findings_.price.atoms;
    std::ranges::for_each(atoms, resolve);
    out_.emitLoose(op::CountWork{findings_.price.work, std::move(atoms), findings_.whole, findings_.price.symbols,
                                 needsApart(), findings_.isGivenBack});
    if (!code_.result)
      return isMeasured;
    const Variable& old = code_.variables[*code_.result];
    const Var result = out_.code.result.emplace(out_.code.variables.size());
    out_.code.variables.push_back(old);
    Value value = old.pointee ? oneOf(resultTargets(), *old.pointee) : Value::among({{}}, {}, old.type);
    for (const Constraint& constraint : findings_.result) {
      std::vector<Var> renaming(findings_.inputs.size() + 1);
      bool isKnown = true;
      constraint.expr.forEachVariable([&](Var variable) {
        const auto input = variable == 0 ? std::nullopt : inputAt(variable - 1);
        isKnown = isKnown && (input || variable == 0);
        if (input) {
          value.operands.push_back(*input);
          renaming[variable] = value.operands.size();
        }
      });
      if (isKnown)
        value.cases[0].push_back({constraint.expr.renamed(renaming), constraint.isEquality});
    }
    out_.assign(result, std::move(value));
    return isMeasured;
  }

  [[nodiscard]] std::set<Footprint> writes() const {
    std::set<Footprint> footprints;
    for (const Instruction& instruction : code_.instructions)
      for (const Footprint& footprint : memory_.pointers.writesOf(instruction))
        if (!isPrivate(footprint.region))
          footprints.insert(footprint);
    return footprints;
  }

  [[nodiscard]] bool needsApart() const { return restsOnSeparation(findings_.assumptions); }

  bool requireApart() {
    std::set<RegionId> written;
    for (const Footprint& footprint : writes())
      written.insert(footprint.region);
    const auto inputs =
        filtered(indices(regions_.size()), [&](RegionId id) { return regions_[id].isInput && !regions_[id].isCopy; });

    std::size_t pairs = 0;
    for (const RegionId one : inputs) {
      Assumptions used;
      if (findings_.assumptions.contains(reachAssumption) &&
          (regions_[one].escapes.empty() || regions_[one].escapes[0] != 0))
        out_.emit(op::RequireApart{findings_.function, {pointerTo(one)}});
      // What escapes may be written by other files, or through a pointer that is not followed.
      for (const RegionId other : needsApart() ? inputs : std::vector<RegionId>())
        if ((written.contains(other) || !regions_[other].escapes.empty()) &&
            !regions_.areRelated(one, other, 0, used) && ++pairs <= mostPairs)
          out_.emit(op::RequireApart{findings_.function, {pointerTo(one), pointerTo(other)}});
    }
    return pairs <= mostPairs;
  }

  void writeEscapes() {
    bool privateEscapes = false;
    for (RegionId id = failedRegion + 1; id < regions_.size(); ++id)
      if (!regions_[id].escapes.empty() && (!isPrivate(id) || (isVisible(id) && !std::exchange(privateEscapes, true))))
        out_.emit(op::Escape{{pointerTo(id)}, isPrivate(id) || !regions_[id].handouts.empty()});
    for (const Footprint& footprint : merged(memory_.pointers.scanned()))
      if (isVisible(footprint.region) && footprint.region != outsideRegion && !regions_[footprint.region].isConstant)
        out_.emit(op::Scan{addressOf(footprint.region, footprint.offsets), Value::of(footprint.size)});
    std::set<bool> areOfLibrary;
    for (const Instruction& instruction : code_.instructions)
      if (const auto* call = instruction.as<op::Overwrite>();
          call != nullptr && areOfLibrary.insert(call->isByLibrary).second)
        out_.emit(*call);
  }

  /// A region with many places counts as a whole.
  [[nodiscard]] std::set<Footprint> merged(const std::set<Footprint>& footprints) const {
    std::map<RegionId, std::size_t> counts;
    for (const Footprint& footprint : footprints)
      ++counts[footprint.region];
    std::set<Footprint> result;
    std::optional<RegionId> own;
    for (const Footprint& footprint : footprints) {
      if (isPrivate(footprint.region) && isVisible(footprint.region))
        result.insert({own.emplace(own.value_or(footprint.region)), strided({}, 1, 0), 1});
      else if (counts[footprint.region] > mostPlacesInRegion)
        result.insert({footprint.region, strided({}, 1, 0), 1});
      else
        result.insert(footprint);
    }
    return result;
  }

  /// Takes the stores to global integers out of `stores` if they are many. A caller that does not name such a variable
  /// can see the store only through a pointer, and whether one may lead there depends only on the variable's size and
  /// on who can reach it. So one variable of each kind stays.
  void abbreviate(std::set<Footprint>& stores) {
    const SideEffectTable& table = out_.unit.sideEffects();
    const VariableSet& written = table.of(findings_.function).written;
    const auto isByName = [&](const Footprint& store) {
      const Region& region = regions_[store.region];
      return region.global != nullptr && region.global->integer && table.has(written, region.object->key);
    };
    if (code_.writesLike.empty() && std::cmp_less_equal(std::ranges::count_if(stores, isByName), mostGlobalsListed))
      return;
    out_.code.writesLike = {findings_.function};
    for (const std::string& callee : code_.writesLike)
      if (!written.includes(table.of(callee).written))
        out_.code.writesLike.insert(callee);
    std::map<std::tuple<bool, bool, Offsets, Bytes, Footprint::Sort, std::string>, Footprint> kept;
    for (const Footprint& store : stores) {
      if (!isByName(store))
        continue;
      const Region& region = regions_[store.region];
      const std::tuple kind(region.global->isExternal, region.isExposed, store.offsets, store.size, store.sort,
                            store.field);
      if (Footprint& first = kept.try_emplace(kind, store).first->second; region.name < regions_[first.region].name)
        first = store;
    }
    std::erase_if(stores, isByName);
    for (const auto& [kind, store] : kept)
      stores.insert(store);
  }

  void writeStores() {
    std::map<Footprint, Targets> pointers;
    std::set<Footprint> others = writes();
    for (const PointsTo::Stored& entry : memory_.pointers.stored()) {
      const bool isPointer = entry.stride > 0 || entry.place.sort == Footprint::Sort::pointer ||
                             any(entry.targets, [](const Target& each) { return each.region > failedRegion; });
      if (entry.node == 0 || !isVisible(entry.place.region))
        continue;
      if (!isPointer) {
        others.insert(entry.place);
        continue;
      }
      Footprint place = entry.place;
      if (isPrivate(place.region))
        place = {*std::ranges::find_if(visible_, [&](RegionId id) { return isPrivate(id); }), {}, place.size};
      else if (place.sort == Footprint::Sort::pointer)
        others.erase(place);
      for (const Target& target : entry.targets)
        if (!any(pointers[place], [&](const Target& known) {
              return (known.region == target.region && known.offsets == target.offsets) ||
                     (isPrivate(known.region) && isPrivate(target.region));
            }))
          pointers[place].push_back(target);
    }
    abbreviate(others);
    for (const Footprint& footprint : merged(others)) {
      const auto pointee = footprint.sort == Footprint::Sort::pointer ? std::optional(Pointee()) : std::nullopt;
      out_.emit(op::Store{.place = placeOf(footprint, pointee), .value = {.pointee = pointee}, .isOptional = true});
    }
    for (const auto& [place, targets] : pointers) {
      // The type of what it points to is kept where all its targets agree.
      const Targets real = solid(targets);
      const Pointee pointee =
          real.size() == 1 && regions_[real[0].region].isInput ? regions_[real[0].region].pointee : Pointee();
      out_.emit(op::Store{.place = placeOf(place, pointee), .value = oneOf(targets, pointee), .isOptional = true});
    }
  }

  Memory& memory_;
  const Code& code_;
  const Regions& regions_;
  const Findings& findings_;
  Writer out_;
  std::map<Var, Var> parameters_;
  std::map<RegionId, Value> pointers_;
  std::set<RegionId> visible_;
};

} // namespace

std::optional<Code> summaryOf(Memory& memory, const Unit& unit, const Findings& findings) {
  return Summariser(memory, unit, findings).write();
}

} // namespace phasebound::frontend::c
