#include "frontend/c/memory/walks.hpp"

#include "core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

/// How pointers flow. A place is a variable, the loads of one link, or all memory that holds one type of pointer.
class PointerFlows {
public:
  explicit PointerFlows(const Code& code) : count_(code.variables.size()) {
    for (const Instruction& instruction : code.instructions) {
      const auto sources =
          mapped(instruction.values(), [&](const Value* each) { return sourcesOf(*each, instruction); });
      spend(1 + sources.size());
      if (const auto* store = instruction.as<op::Store>();
          store != nullptr && !store->isOptional && store->place.isPointer())
        flow(sources[1], memoryFor(store->place));
      for (std::size_t i = 0; i < instruction.assigned().size(); ++i)
        flow(sources[i], instruction.variables()[i]);
      for (const auto& [own, received] : instruction.results())
        flow({own}, received);
    }
  }

  [[nodiscard]] Graph graph() const {
    Graph result(count_);
    for (const auto& [from, to] : arcs_)
      result.addArc(from, to);
    return result;
  }

  struct Link {
    const Value* load;
    Node place;
    /// Where the code reads it.
    Node at;
  };
  std::vector<Link> links;

private:
  std::vector<Node> sourcesOf(const Value& value, const Instruction& instruction) {
    std::vector<Node> sources;
    for (const Value& operand : value.operands)
      append(sources, sourcesOf(operand, instruction));
    if (!value.isPointer())
      return {};
    if (value.kind != Value::Kind::load)
      return value.kind == Value::Kind::variable ? std::vector<Node>{value.variable} : sources;
    if (nodeOfLink(value) == nullptr)
      return {memoryFor(value)};
    links.push_back({&value, count_++, instruction.source});
    flow(sources, links.back().place);
    return {links.back().place};
  }

  Node memoryFor(const Value& load) {
    const auto [entry, isNew] = memory_.try_emplace(load.pointee.value_or(Pointee()).type, count_);
    count_ += isNew ? 1 : 0;
    return entry->second;
  }

  void flow(const std::vector<Node>& sources, Node to) {
    for (const Node from : sources)
      arcs_.emplace_back(from, to);
  }

  std::size_t count_;
  std::map<std::string, Node> memory_;
  std::vector<std::pair<Node, Node>> arcs_;
};

} // namespace

const Value* nodeOfLink(const Value& load) {
  const Value& address = load.operands[0];
  if (!load.pointee || load.pointee->record.empty() || !load.access.isFollowed || load.access.field.empty() ||
      address.kind != Value::Kind::member)
    return nullptr;
  const Value& node = address.operands[0];
  return node.pointee && node.pointee->record == load.pointee->record ? &node : nullptr;
}

std::map<const Value*, LinkUse> linkUsesIn(const Code& code, const Timeline& timeline) {
  const PointerFlows flows(code);
  const Graph graph = flows.graph();
  const Components components = graph.components();
  const auto isWalked = [&](const PointerFlows::Link& link) -> bool {
    return components.cyclic[components.of[link.place]] && timeline.repeats(link.at);
  };
  const auto walked = filtered(flows.links, isWalked);
  const std::vector<bool> feedsWalk = graph.reversed().search(mapped(walked, &PointerFlows::Link::place)).reached;
  std::map<const Value*, LinkUse> uses;
  for (const PointerFlows::Link& link : flows.links) {
    const bool comesBefore = feedsWalk[link.place] && any(walked, [&](const PointerFlows::Link& later) {
                               return timeline.reaches(link.at, later.at);
                             });
    uses[link.load] = isWalked(link) ? LinkUse::walked : comesBefore ? LinkUse::leadsToWalk : LinkUse::read;
  }
  return uses;
}

} // namespace phasebound::frontend::c
