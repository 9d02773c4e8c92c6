#include "frontend/c/code/instruction.hpp"

namespace phasebound::frontend::c {
namespace {

// `Self` is an Instruction, const or not, and `Item` is as const as that.

template <class Item, class Self>
std::span<Item> variablesIn(Self& instruction) {
  if (auto* call = instruction.template as<op::Call>(); call != nullptr && call->result)
    return {&*call->result, 1};
  return std::visit(
      [](auto& own) -> std::span<Item> {
        if constexpr (requires { own.variables; })
          return own.variables;
        return {};
      },
      instruction.operation);
}

template <class Item, class Self>
std::vector<Item*> valuesIn(Self& instruction) {
  std::vector<Item*> values;
  if (auto* store = instruction.template as<op::Store>())
    values = {&store->place, &store->value};
  else if (auto* fill = instruction.template as<op::Fill>())
    values = fill->byte ? std::vector<Item*>{&fill->start, &fill->count, &*fill->byte}
                        : std::vector<Item*>{&fill->start, &fill->count};
  else if (auto* scan = instruction.template as<op::Scan>())
    values = {&scan->start, &scan->count};
  else if (auto* create = instruction.template as<op::Create>())
    values = create->bytes ? std::vector<Item*>{&create->start, &*create->bytes} : std::vector<Item*>{&create->start};
  else if (auto* branch = instruction.template as<op::Branch>())
    values = {&branch->left, &branch->right};
  else if (auto* ticks = instruction.template as<op::CountTicks>())
    values = {&ticks->amount};
  else if (auto* calls = instruction.template as<op::LimitCalls>())
    values = {&calls->limit};
  else if (auto* request = instruction.template as<op::Request>())
    values = request->replaced ? std::vector<Item*>{&request->block, &request->bytes, &*request->replaced}
                               : std::vector<Item*>{&request->block, &request->bytes};
  else if (auto* release = instruction.template as<op::Release>())
    values = {&release->block};
  std::visit(
      [&](auto& own) {
        if constexpr (requires { own.values; })
          for (Item& value : own.values)
            values.push_back(&value);
      },
      instruction.operation);
  for (Item& check : instruction.checks)
    values.push_back(&check);
  return values;
}

} // namespace

std::span<const Var> Instruction::variables() const {
  return variablesIn<const Var>(*this);
}

std::span<Var> Instruction::variables() {
  return variablesIn<Var>(*this);
}

std::vector<const Value*> Instruction::values() const {
  return valuesIn<const Value>(*this);
}

std::vector<Value*> Instruction::values() {
  return valuesIn<Value>(*this);
}

std::span<const Value> Instruction::assigned() const {
  return std::visit(
      [](const auto& own) -> std::span<const Value> {
        if constexpr (requires { own.variables, own.values; })
          return own.values;
        return {};
      },
      operation);
}

void Instruction::addVariable(Var variable, std::optional<Value> value) {
  std::visit(
      [&](auto& own) {
        if constexpr (requires { own.variables; })
          own.variables.push_back(variable);
        if constexpr (requires { own.variables, own.values; })
          own.values.push_back(std::move(value.value()));
      },
      operation);
}

std::span<const std::pair<Var, Var>> Instruction::results() const {
  if (const auto* enter = as<op::Enter>())
    return enter->results;
  return {};
}

std::vector<Node> Instruction::targets() const {
  const auto* branch = as<op::Branch>();
  return branch == nullptr ? std::vector{target} : std::vector{target, branch->otherwise};
}

std::vector<Node*> Instruction::nodesAhead() {
  std::vector<Node*> nodes{&target};
  if (bypass)
    nodes.push_back(&*bypass);
  if (auto* branch = as<op::Branch>())
    nodes.push_back(&branch->otherwise);
  else if (auto* join = as<op::Join>())
    nodes.push_back(&join->start);
  else if (auto* enter = as<op::Enter>())
    nodes.push_back(&enter->procedure);
  return nodes;
}

} // namespace phasebound::frontend::c
