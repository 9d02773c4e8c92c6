#include "frontend/c/graph/listing.hpp"

namespace phasebound::frontend::c {
namespace {

/// Variables may share a name, so each gets its number.
Names numbered(const Names& names) {
  return mapped(indices(names.size()), [&](Var each) { return names[each] + "#" + std::to_string(each); });
}

std::string arcText(Node source, Node target, std::size_t line) {
  return std::to_string(source) + " -> " + std::to_string(target) +
         (line == 0 ? "" : ", line " + std::to_string(line)) + ":";
}

std::string valueText(const Value& value, const Code& code, const Names& names) {
  static const Names kinds =
      split("arbitrary lost constant variable convert add subtract multiply divide remainder shiftLeft "
            "shiftRight bitAnd bitOr bitXor constrained null address member advance recast near oneOf "
            "load distance length",
            ' ');
  if (value.kind == Value::Kind::constant || value.kind == Value::Kind::variable)
    return value.kind == Value::Kind::constant ? value.constant.toString() : names[value.variable];
  if (value.kind == Value::Kind::address)
    return "&" + code.objects[value.variable].name;
  Names parts = mapped(value.operands, [&](const Value& each) { return valueText(each, code, names); });
  if (value.kind == Value::Kind::convert)
    parts.push_back((value.type.isUnsigned ? "u" : "i") + std::to_string(value.type.bits));
  if (!value.name.empty())
    parts.push_back(value.name);
  return kinds.at(static_cast<std::size_t>(value.kind)) + "(" + joined(parts, ", ") + ")";
}

std::string detailOf(const Instruction& instruction) {
  if (const auto* branch = instruction.as<op::Branch>())
    return branch->relation + " else " + std::to_string(branch->otherwise);
  if (const auto* enter = instruction.as<op::Enter>())
    return std::to_string(enter->procedure);
  const auto* call = instruction.as<op::Call>();
  return call == nullptr ? "" : call->function;
}

} // namespace

std::string listingOf(const Code& code) {
  static const Names kinds =
      split("jump assign initialise declare forget store fill scan create escape overwrite requireApart join branch "
            "call enter fail stop reachLoops countIteration countCall limitCalls countTicks countWork request release",
            ' ');
  const Names names = numbered(mapped(code.variables, &Variable::name));
  std::string text;
  for (const Instruction& each : code.instructions) {
    text += arcText(each.source, each.target, each.line) + " " + kinds.at(each.operation.index());
    for (const std::string& part :
         {detailOf(each), joined(mapped(each.variables(), [&](Var own) { return names[own]; }), ", "),
          joined(mapped(each.values(), [&](const Value* own) { return valueText(*own, code, names); }), ", ")})
      text += part.empty() ? "" : "  " + part;
    text += "\n";
  }
  return text;
}

std::string flawIn(const Code& code) {
  for (Instruction each : code.instructions) {
    bool isKnown = all(each.variables(), [&](Var own) { return own < code.variables.size(); });
    for (const Value* value : each.values())
      value->forEach([&](const Value& part) {
        isKnown = isKnown && (part.kind != Value::Kind::variable || part.variable < code.variables.size()) &&
                  (part.kind != Value::Kind::address || part.variable < code.objects.size());
      });
    if (!isKnown || each.source >= code.nodes.size() ||
        any(each.nodesAhead(), [&](const Node* node) { return *node >= code.nodes.size(); }))
      return "the instruction " + arcText(each.source, each.target, each.line) + " names what the code does not have";
  }
  return "";
}

std::string listingOf(const FlowGraph& graph) {
  const Names names = numbered(graph.variables);
  std::string text;
  for (const Action& action : graph.actions) {
    Names parts = mapped(action.chosen, [&](Var own) { return "choose " + names[own]; });
    append(parts, mapped(action.guard, [&](const Constraint& each) { return "if " + each.toString(names); }));
    append(parts, mapped(action.assignments,
                         [&](const auto& each) { return names[each.first] + " := " + each.second.toString(names); }));
    if (action.cost != 0)
      parts.push_back("cost " + action.cost.toString(names));
    if (action.call)
      parts.push_back("call " + std::to_string(action.call->first));
    text += arcText(action.source, action.target, action.line) + " " + (parts.empty() ? "skip" : joined(parts, "; ")) +
            "\n";
  }
  return text;
}

std::string flawIn(const FlowGraph& graph) {
  const std::size_t count = graph.variables.size();
  for (const Action& action : graph.actions)
    if (std::max(action.source, action.target) >= graph.nodes.size() || action.cost.dimension() > count ||
        any(action.chosen, [&](Var own) { return own >= count; }) ||
        any(action.guard, [&](const Constraint& each) { return each.expr.dimension() > count; }) ||
        any(action.assignments,
            [&](const auto& each) { return each.first >= count || each.second.dimension() > count; }))
      return "the action " + arcText(action.source, action.target, action.line) + " names what the graph does not have";
  return "";
}

} // namespace phasebound::frontend::c
