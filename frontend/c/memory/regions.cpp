#include "frontend/c/memory/regions.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/tree/library_functions.hpp"

namespace phasebound::frontend::c {
namespace {

constexpr std::size_t deepestInput = 4;

} // namespace

namespace {

std::string placeIn(const Region& region, const std::string& name, const Path& path) {
  if (name.empty() || !path || path->ends_with('?'))
    return {};
  return region.isInput && !region.isCopy && path->starts_with("[0].") ? name + "->" + path->substr(4) : name + *path;
}

} // namespace

std::string Region::nameOf(const Path& path) const {
  return placeIn(*this, name, path);
}

std::string Regions::nameOfEach(RegionId region, const Path& path) const {
  const Region& own = all_[region];
  for (std::optional<RegionId> each = region; each; each = all_[*each].parent)
    if (all_[*each].name.empty() && all_[*each].nameOfEach.empty())
      return {};
  const std::string name = placeIn(own, own.name.empty() ? own.nameOfEach : own.name, path);
  return name.find('*') == std::string::npos ? "" : name;
}

bool Footprint::isBeside(const Footprint& other) const {
  const auto recordOf = [](const std::string& name) { return name.substr(0, name.rfind('.')); };
  return isBitField && other.isBitField && field != other.field && recordOf(field) == recordOf(other.field);
}

Footprint Footprint::of(const Value& load, RegionId region, const Offsets& offsets) {
  const Sort sort = load.access.isUntyped || load.access.size <= 1 ? Sort::any
                    : load.isInteger()                             ? Sort::integer
                    : load.isPointer()                             ? Sort::pointer
                                                                   : Sort::other;
  return {.region = region,
          .offsets = offsets,
          .size = load.access.size,
          .sort = sort,
          .field = load.access.field,
          .isBitField = load.access.isBitField};
}

Regions::Regions(const Code& code, const Unit& unit, const MemoryRules& rules)
    : code_(code), unit_(unit), rules_(rules), timeline_(code), all_(failedRegion + 1) {
  all_[outsideRegion].escapes = {0};
  for (const Object& object : code.objects) {
    Region& region = all_.emplace_back(Region{.object = &object, .isSingle = object.kind != Object::Kind::many});
    region.family = all_.size();
    region.isConstant = object.kind == Object::Kind::literal;
    if (object.isShared)
      region.escapes = {0};
    if (object.kind != Object::Kind::global)
      continue;
    const Global& global = *(region.global = unit.global(object.key));
    region.name = object.name;
    region.isExposed = unit.isExposed(object.key);
    region.isConstant = !object.isVolatile && (global.isConst || (global.isOnlyRead && !global.isExternal &&
                                                                  global.initialiser != nullptr && !global.integer));
    region.holdsInputs = !global.isDefined || !(region.isConstant || code.startsProgram);
    // It may have been handed out before the function was called, or by an initialiser.
    if (region.isExposed && !global.isOnlyRead && !global.isExternal)
      region.escapes = {0};
  }
  for (const Instruction& instruction : code.instructions)
    if (const auto* create = instruction.as<op::Create>();
        create != nullptr && create->start.kind == Value::Kind::address && timeline_.repeats(instruction.source))
      if (const Var object = create->start.variable; code.objects[object].kind == Object::Kind::heap)
        makeMany(ofObject(object));
}

RegionId Regions::addInput(Region region, std::size_t parentFamily) {
  region.isInput = region.holdsInputs = true;
  region.family = families_.try_emplace({parentFamily, region.pointee.type}, all_.size() + 1).first->second;
  if (!rules_.separate && !region.isCopy)
    region.escapes = {0};
  all_.push_back(std::move(region));
  return all_.size() - 1;
}

RegionId Regions::ofParameter(Var parameter) {
  const Variable& variable = code_.variables[parameter];
  return addInput({.isSingle = true,
                   .name = variable.name,
                   .pointee = variable.pointee.value_or(Pointee()),
                   .parameter = parameter,
                   .isCopy = variable.isCopy},
                  all_.size() + 1);
}

RegionId Regions::behind(const Footprint& place, const Path& path, const Pointee& pointee) {
  const Region& from = all_[place.region];
  for (std::optional<RegionId> each = place.region; each && !pointee.record.empty(); each = all_[*each].parent) {
    const Region& earlier = all_[*each];
    if (!earlier.isInput || earlier.isCopy || earlier.pointee.record != pointee.record)
      continue;
    if (earlier.head)
      return *each;
    if (tails_.try_emplace(*each, all_.size()).second) {
      const std::size_t family = earlier.family;
      all_[addInput({.pointee = pointee, .parent = *each, .head = *each, .depth = earlier.depth}, 0)].family = family;
    }
    return tails_[*each];
  }
  if (from.depth > deepestInput) {
    all_[place.region].nameOfEach.clear();
    return place.region;
  }
  const bool isExact = place.offsets.isExact() && from.depth < deepestInput;
  const auto key = std::tuple(place.region, isExact ? std::optional(place.offsets.least) : std::nullopt,
                              isExact ? "" : place.field + pointee.type);
  const std::string each = rules_.hasGreatestElements ? nameOfEach(place.region, path) : "";
  if (children_.try_emplace(key, all_.size()).second)
    addInput({.isSingle = from.isSingle && isExact,
              .name = from.isSingle && isExact ? from.nameOf(path) : "",
              .nameOfEach = each,
              .pointee = pointee,
              .parent = place.region,
              .depth = from.depth + 1},
             from.family);
  if (std::string& known = all_[children_[key]].nameOfEach; known != each)
    known.clear();
  return children_[key];
}

bool Regions::addEarliest(std::vector<Node>& nodes, Node node) const {
  if (any(nodes, [&](Node earlier) { return timeline_.reaches(earlier, node); }))
    return false;
  std::erase_if(nodes, [&](Node later) { return timeline_.reaches(node, later); });
  nodes.push_back(node);
  return true;
}

bool Regions::escape(RegionId region, Node at) {
  return region != nullRegion && region != failedRegion && addEarliest(all_[region].escapes, at);
}

bool Regions::handOut(RegionId region, Node at) {
  return region > failedRegion && addEarliest(all_[region].handouts, at);
}

bool Regions::goesAlong(RegionId region, RegionId handed, Node node) {
  Assumptions& apartBy = all_[region].apartBy;
  const Region& input = all_[all_[region].isInput ? region : handed];
  const Region& other = all_[all_[region].isInput ? handed : region];
  const Verdict relation = relationOf(region, handed, node);
  if (other.isConstant || (!relation.isSo && relation.assumption == nullptr))
    return false;
  if (rules_.isFirstTranslation) {
    apartBy.insert(handoutAssumption);
    return false;
  }
  if (other.global == nullptr)
    return relation.noted(apartBy);
  const Syntax& declaration = *other.global->declaration;
  const bool isScalar = other.global->integer || declaration.has(Mark::isPointer);
  const Bytes size = declaration.facts.size;
  if (!rules_.types || !((size > 0 && input.pointee.size > size) || (isScalar && !input.pointee.record.empty())))
    return true;
  apartBy.insert(fitAssumption);
  return false;
}

bool Regions::makeMany(RegionId region) {
  return std::exchange(all_[region].isSingle, false);
}

bool Regions::makePeers(RegionId a, RegionId b) {
  std::set<RegionId> peers = all_[a].peers;
  if (a == b || peers.contains(b))
    return false;
  peers.insert(all_[b].peers.begin(), all_[b].peers.end());
  peers.insert({a, b});
  for (const RegionId each : peers)
    all_[each].peers = peers;
  return true;
}

bool Regions::Verdict::noted(Assumptions& used) const {
  // This runs for each pair of a load and a store, and a test for equality mostly needs only the lengths.
  if (assumption != nullptr && std::ranges::find(used, *assumption) == used.end())
    used.insert(*assumption);
  if (further != nullptr)
    for (const std::string& each : *further)
      if (std::ranges::find(used, each) == used.end())
        used.insert(each);
  return isSo;
}

Regions::Verdict Regions::reachOf(RegionId id, Node node, bool byLibrary) const {
  static const std::string reach = reachAssumption;
  const Region& region = all_[id];
  if (region.global != nullptr && region.global->isExternal &&
      !(byLibrary && region.global->isDefined && region.global->integer && !unit_.isPointedTo(region.object->key) &&
        !isLibraryVariable(region.object->key)))
    return {true};
  if (any(region.escapes, [&](Node escape) { return timeline_.reaches(escape, node); }))
    return {true};
  return {false, region.isInput && !region.isCopy ? &reach : nullptr, &region.apartBy};
}

Regions::Verdict Regions::relationOf(RegionId a, RegionId b, Node node) const {
  static const std::string separate = separateAssumption;
  if (a == b)
    return {true};
  if (a == outsideRegion || b == outsideRegion)
    return reachOf(a + b, node, false);
  const Region& first = all_[std::max(a, b)];
  const Region& second = all_[std::min(a, b)];
  if (!first.isInput || first.isCopy || second.isCopy)
    return {false};
  if (!second.isInput)
    return {second.object != nullptr && (second.object->isShared || second.isExposed)};
  if (!rules_.separate || first.peers.contains(std::min(a, b)) ||
      (first.family == second.family && !(first.isSingle && second.isSingle)))
    return {true};
  return {false, &separate};
}

bool Regions::isReachable(RegionId region, Node node, bool byLibrary, Assumptions& used) const {
  return reachOf(region, node, byLibrary).noted(used);
}

bool Regions::areRelated(RegionId a, RegionId b, Node node, Assumptions& used) const {
  return relationOf(a, b, node).noted(used);
}

bool Regions::clash(const Footprint& a, const Footprint& b) const {
  if (a.sort == Footprint::Sort::any || b.sort == Footprint::Sort::any)
    return false;
  if (a.sort != b.sort || a.size != b.size)
    return true;
  // A member lies in its own record, and in no variable without one.
  const auto isElsewhere = [&](const Footprint& member, const Footprint& other) {
    const Global* global = all_[other.region].global;
    const bool isPlain = global != nullptr && (global->integer || global->declaration->has(Mark::isPointer));
    return !member.field.empty() && (isPlain || (!other.field.empty() && other.field != member.field));
  };
  const bool isOneObject = a.region == b.region && all_[a.region].isSingle;
  return !isOneObject && (isElsewhere(a, b) || isElsewhere(b, a));
}

bool Regions::hits(const Footprint& write, const Footprint& read, Node node, Assumptions& used) const {
  spend(1);
  const Region& region = all_[read.region];
  if (region.isConstant && node != 0)
    return false;
  // Two objects of one input region may also lie in one array.
  const bool hasOneStart = region.isSingle || region.object != nullptr;
  if (write.region == read.region && hasOneStart) {
    if (!overlap(write.offsets, write.size, read.offsets, read.size) ||
        (write.isBeside(read) && !rules_.isFirstTranslation))
      return false;
    if (!region.isInput || (write.offsets.isExact() && read.offsets.isExact()))
      return true;
  }
  static const std::string types = typesAssumption;
  const Verdict relation = relationOf(write.region, read.region, node);
  const bool mayMeet = relation.isSo || relation.assumption != nullptr;
  return (mayMeet && rules_.types && clash(write, read) ? Verdict{false, &types} : relation).noted(used);
}

} // namespace phasebound::frontend::c
