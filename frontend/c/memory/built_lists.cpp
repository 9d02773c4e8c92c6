#include "frontend/c/memory/built_lists.hpp"

#include "frontend/c/memory/walks.hpp"

namespace phasebound::frontend::c {

std::vector<Footprint> BuiltLists::find(const Code& code, PointsTo& pointers) {
  const Regions& regions = pointers.regions();
  const auto isBlock = [&](const Target& target) {
    const Object* object = regions[target.region].object;
    return object != nullptr && object->kind == Object::Kind::heap && target.offsets == Offsets();
  };
  std::vector<Footprint> walked;
  if (!any(code.objects, [](const Object& object) { return object.kind == Object::Kind::heap; }))
    return walked;
  const std::map<const Value*, LinkUse> uses = linkUsesIn(code, regions.timeline());
  // The nodes are those of the first type of record that is walked.
  std::string record;
  for (const Instruction& instruction : code.instructions) {
    for (const Value* value : instruction.values()) {
      value->forEach([&](const Value& load) {
        if (const auto use = uses.find(&load); use == uses.end() || use->second != LinkUse::walked)
          return;
        const Targets targets = solid(pointers.targetsOf(*nodeOfLink(load), instruction.source));
        if (targets.empty() || !all(targets, isBlock) || (!record.empty() && record != load.pointee->record))
          return;
        record = load.pointee->record;
        for (const Target& target : targets)
          newest[target.region];
        appendNew(walked, Footprint::of(load, 0, load.operands[0].offsets));
      });
    }
  }
  return walked;
}

bool BuiltLists::leadsToNode(const Targets& targets) const {
  return !newest.empty() && all(solid(targets), [&](const Target& each) {
    return newest.contains(each.region) && each.offsets == Offsets();
  });
}

Value nodeBehind(const Value& base, const Value& leadsToLater, const Value& leadsToEarlier, const Value& highest) {
  const std::vector<Polynomial> x = identity(5);
  const auto [next, own, later, earlier, most] = std::tie(x[0], x[1], x[2], x[3], x[4]);
  return Value::among({{{next, true}},
                       {{later - 1}, {-earlier}, {next - own - 1}, {most - next}},
                       {{-later}, {earlier - 1}, {next - 1}, {own - next - 1}, {most - next}},
                       {{-later}, {-earlier}, {next - 1}}},
                      {base, leadsToLater, leadsToEarlier, highest}, lengthType);
}

Value flagAfter(const Value& flag, const Value& base, const Value& next, int sign) {
  const std::vector<Polynomial> x = identity(4);
  const auto [after, before, own, other] = std::tie(x[0], x[1], x[2], x[3]);
  const Constraint stays{after - before, true};
  // No run stores through NULL.
  return Value::among({{stays, {own - 1}, {-other}},
                       {stays, {own - 1}, {other - 1}, {(other - own) * sign - 1}},
                       {{after, true}, {own - 1}, {other - 1}, {(own - other) * sign}}},
                      {flag, base, next}, truthType);
}

} // namespace phasebound::frontend::c
