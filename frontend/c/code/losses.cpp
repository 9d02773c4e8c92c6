#include "frontend/c/code/losses.hpp"

#include "core/support/budget.hpp"

#include <deque>

namespace phasebound::frontend::c {
namespace {

constexpr const char* callResult = "the result of a call that is not followed";

struct Loss {
  std::string text;
  /// Whether it happens in the loop, to a variable of the program.
  bool overwrites = false;
  /// See reasonIn.
  std::string reason;
};

std::string reasonFor(const std::string& cause) {
  if (cause == fromDevice)
    return "it waits for a device or another thread";
  return "it depends on " + (cause == fromMemory    ? "the contents of an array, or of other memory"
                             : cause == fromPointer ? "pointers or floating-point values that are not followed"
                                                    : cause);
}

/// Follows the values of one test backward, the nearest first.
class Trace {
public:
  Trace(const Code& code, const std::vector<std::vector<const Instruction*>>& incoming, const Components& loops,
        const Instruction& test)
      : code_(code), incoming_(incoming), loops_(loops), test_(test) {}

  std::optional<Loss> run() && {
    for (const Value* value : test_.values())
      if (auto loss = read(*value, test_, std::nullopt))
        return loss;
    for (; !open_.empty(); open_.pop_front()) {
      spend(4);
      const Use& use = open_.front();
      if (const Variable& variable = code_.variables[use.variable];
          use.node == 0 && variable.isMemory && !variable.isInput)
        return lossOf(use.assignment, use.assigned, fromMemory);
      for (const Instruction* instruction : incoming_[use.node])
        if (auto loss = pass(*instruction, use))
          return loss;
    }
    return std::nullopt;
  }

private:
  /// The value of `variable` at `node`, and the assignment of a program's variable that it goes into.
  struct Use {
    Node node;
    Var variable;
    const Instruction* assignment;
    std::optional<Var> assigned;
  };

  std::optional<Loss> read(Value value, const Instruction& at, std::optional<Var> assigned,
                           const Instruction* assignment = nullptr) {
    std::optional<Loss> loss;
    value.forEach([&](const Value& part) {
      if (part.kind == Value::Kind::variable)
        follow({.node = at.source, .variable = part.variable, .assignment = assignment, .assigned = assigned});
      else if (part.kind == Value::Kind::arbitrary && !loss)
        loss = lossOf(assignment, assigned, part.isInteger() ? part.cause : fromPointer);
    });
    return loss;
  }

  std::optional<Loss> pass(const Instruction& instruction, Use use) {
    if (any(instruction.results(), [&](const auto& result) { return result.second == use.variable; }))
      return std::nullopt;
    const auto position = positionOf(instruction.variables(), use.variable);
    if (!position || instruction.is<op::Enter>()) {
      use.node = instruction.source;
      follow(use);
      return std::nullopt;
    }
    const Variable& variable = code_.variables[use.variable];
    const bool isNamed =
        !variable.key.empty() ||
        (variable.isMemory && variable.name.find(namelessMemory) == std::string::npos && variable.name != "_found");
    if (variable.isMemory && *position >= instruction.assigned().size() && (!isNamed || instruction.is<op::Declare>()))
      return lossOf(use.assignment, use.assigned, fromMemory);
    if (const auto* forget = instruction.as<op::Forget>())
      return Loss{quoted(use.variable) + " may be overwritten on line " + std::to_string(instruction.line) +
                      ", by a call or through a pointer",
                  isInside(instruction),
                  quoted(use.variable) + " may be changed " +
                      (forget->by.empty() ? "by a call or through a pointer" : "by `" + forget->by + "`")};
    if (const auto* declare = instruction.as<op::Declare>()) {
      const std::string unset = quoted(use.variable) + " may be read before it has a value";
      Loss loss = isNamed ? Loss{unset, false, unset} : lossOf(use.assignment, use.assigned, callResult);
      loss.reason = declare->by.empty() ? loss.reason : reasonFor("the result of `" + declare->by + "`");
      return loss;
    }
    if (*position >= instruction.assigned().size())
      return std::nullopt;
    return read(instruction.assigned()[*position], instruction, isNamed ? use.variable : use.assigned,
                isNamed ? &instruction : use.assignment);
  }

  void follow(const Use& use) {
    if (seen_.emplace(use.node, use.variable).second)
      open_.push_back(use);
  }

  [[nodiscard]] Loss lossOf(const Instruction* assignment, std::optional<Var> assigned,
                            const std::string& cause) const {
    if (assignment == nullptr || !assigned)
      return {"its test on line " + std::to_string(test_.line) + " depends on " + cause, false, reasonFor(cause)};
    const std::string line = std::to_string(assignment->line);
    if (isInside(*assignment))
      return {quoted(*assigned) + " is overwritten on line " + line + " with " + cause, true, reasonFor(cause)};
    return {quoted(*assigned) + " is set on line " + line + " to " + cause, false, reasonFor(cause)};
  }

  [[nodiscard]] bool isInside(const Instruction& instruction) const {
    return loops_.of[instruction.source] == loops_.of[test_.source];
  }

  [[nodiscard]] std::string quoted(Var variable) const { return "`" + code_.variables[variable].name + "`"; }

  const Code& code_;
  const std::vector<std::vector<const Instruction*>>& incoming_;
  const Components& loops_;
  const Instruction& test_;
  std::deque<Use> open_;
  std::set<std::pair<Node, Var>> seen_;
};

/// In the cycles of the arcs that `isInLoop` chooses. With `isSure`, only if every test that ends one has a loss.
std::optional<Loss> lossAmong(const Code& code, const std::function<bool(const Instruction&)>& isInLoop, bool isSure) {
  Graph graph(code.nodes.size());
  std::vector<std::vector<const Instruction*>> incoming(code.nodes.size());
  for (const Instruction& instruction : code.instructions) {
    for (const Node target : instruction.targets()) {
      incoming[target].push_back(&instruction);
      if (isInLoop(instruction))
        graph.addArc(instruction.source, target);
    }
  }
  const Components loops = graph.components();
  std::optional<Loss> first;
  std::optional<Loss> last;
  bool hasClearTest = false;
  for (const Instruction& test : code.instructions) {
    const std::size_t loop = loops.of[test.source];
    const auto* branch = test.as<op::Branch>();
    if (branch == nullptr || !loops.cyclic[loop] ||
        (loops.of[test.target] == loop && loops.of[branch->otherwise] == loop))
      continue;
    const auto loss = Trace(code, incoming, loops, test).run();
    // A test of an error code is seldom what a loop counts on.
    if (loss && loss->overwrites && branch->isEquality() && branch->right.kind == Value::Kind::constant) {
      last = last ? last : loss;
      continue;
    }
    if (loss && loss->overwrites)
      return loss;
    hasClearTest = hasClearTest || !loss;
    first = first ? first : loss;
  }
  first = first ? first : last;
  // A test that is followed could have bounded the loop, so then the others are not the cause.
  return hasClearTest && isSure ? std::nullopt : first;
}

} // namespace

std::optional<std::string> lossIn(const Code& code, const std::vector<std::size_t>& lines) {
  const auto isInLoop = [&](const Instruction& each) { return each.line == 0 || contains(lines, each.line); };
  const auto loss = lines.empty() ? std::nullopt : lossAmong(code, isInLoop, true);
  return loss ? std::optional(loss->text) : std::nullopt;
}

std::optional<std::string> reasonIn(const Code& code, const std::vector<Node>& nodes) {
  spend(2 * code.instructions.size());
  const auto loss =
      lossAmong(code, [&](const Instruction& each) { return std::ranges::binary_search(nodes, each.source); }, false);
  return loss ? std::optional(loss->reason) : std::nullopt;
}

} // namespace phasebound::frontend::c
