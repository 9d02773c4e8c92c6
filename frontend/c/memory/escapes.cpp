// The part of PointsTo that finds what other files can reach, and from where on: what the code gives away, all that
// this points to, and all that may be the same object.
#include "frontend/c/memory/points_to.hpp"

namespace phasebound::frontend::c {

void PointsTo::handOut(const Targets& targets, Node node) {
  for (const Target& target : targets)
    grew_ = regions_.handOut(target.region, node) || grew_;
}

void PointsTo::escape(const Targets& targets, Node node, bool handsOut) {
  for (const Target& target : targets)
    grew_ = regions_.escape(target.region, node) || grew_;
  if (handsOut)
    handOut(targets, node);
  outlive(targets);
}

/// Several calls of a procedure may be under way, each with an object of its own.
void PointsTo::spreadToContents(const std::function<std::vector<Node>(RegionId)>& nodesOf,
                                const std::function<void(const Targets&, Node)>& pass) {
  const Timeline& timeline = regions_.timeline();
  for (const Stored& entry : stored_)
    for (const Node node : nodesOf(entry.place.region))
      pass(entry.targets,
           timeline.reaches(node, entry.node) && !timeline.reaches(entry.node, node) ? entry.node : node);
  for (const auto& [place, input] : inputs_)
    for (const Node node : nodesOf(place.region))
      pass({{input.second}}, node);
}

void PointsTo::spreadEscapes() {
  Assumptions ignored;
  const auto escapesOf = [&](RegionId id) {
    const Global* global = regions_[id].global;
    return global != nullptr && global->isExternal ? std::vector<Node>{0} : regions_[id].escapes;
  };
  const auto handoutsOf = [&](RegionId id) { return regions_[id].handouts; };
  spreadToContents(escapesOf, [&](const Targets& targets, Node node) { escape(targets, node, false); });
  // To store a pointer where other files can read it is to hand it out.
  for (const Stored& entry : stored_)
    if (entry.node != 0 && !escapesOf(entry.place.region).empty())
      handOut(entry.targets, entry.node);
  spreadToContents(handoutsOf, [&](const Targets& targets, Node node) { handOut(targets, node); });
  const auto inputs = filtered(indices(regions_.size()), [&](RegionId id) { return regions_[id].isInput; });
  for (const RegionId id : inputs)
    for (const Node node : escapesOf(id))
      for (const RegionId other : inputs)
        if (regions_.areRelated(id, other, node, ignored))
          escape({{other}}, node, false);
  for (RegionId id = 0; id < regions_.size(); ++id) {
    for (const Node node : handoutsOf(id)) {
      for (const RegionId input : inputs)
        if (input != id && regions_.goesAlong(input, id, node))
          escape({{input}}, node);
      if (regions_[id].isInput)
        takeGlobalsAlong(id, node);
    }
  }
}

// A global that is this input is no other one, so it is not handed out itself.
void PointsTo::takeGlobalsAlong(RegionId input, Node node) {
  std::set<RegionId> globals;
  for (RegionId id = 0; id < regions_.size(); ++id)
    if (regions_[id].isExposed && regions_.goesAlong(id, input, node))
      globals.insert(id);
  for (const RegionId id : globals)
    escape({{id}}, node, false);
  for (const Stored& entry : stored_)
    if (globals.contains(entry.place.region))
      handOut(entry.targets, node);
}

} // namespace phasebound::frontend::c
