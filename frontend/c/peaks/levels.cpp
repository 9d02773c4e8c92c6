#include "frontend/c/peaks/levels.hpp"

#include "core/support/budget.hpp"
#include "frontend/c/peaks/holdings.hpp"
#include "frontend/c/peaks/ticks.hpp"

namespace phasebound::frontend::c {
namespace {

/// Whether it leaves the level as it was, provided that the procedures do.
bool isPassing(const Instruction& instruction) {
  const auto* work = instruction.as<op::CountWork>();
  return instruction.is<op::Enter>() || (work != nullptr && work->isGivenBack);
}

bool changesLevel(const Instruction& instruction) {
  const auto* release = instruction.as<op::Release>();
  return instruction.is<op::Enter, op::CountWork, op::CountTicks, op::Request>() ||
         (release != nullptr && release->cause == op::Release::Cause::freed);
}

/// By instruction: whether it lies in one of several operands that change the level, in an order that C leaves open.
/// Where those only have instructions that `isSafe`, the order makes no difference.
std::vector<bool> contestedIn(const Code& code, const std::function<bool(const Instruction&)>& isSafe) {
  std::map<std::size_t, std::set<std::size_t>> active;
  std::set<std::size_t> unsafe;
  const auto operandsOf = [&](const Instruction& instruction) {
    std::vector<std::size_t> all;
    for (auto each = instruction.operand; each; each = code.operands[*each].enclosing)
      all.push_back(*each);
    spend(1 + all.size());
    return all;
  };
  for (const Instruction& instruction : code.instructions) {
    for (const std::size_t operand : changesLevel(instruction) ? operandsOf(instruction) : std::vector<std::size_t>()) {
      active[code.operands[operand].group].insert(operand);
      if (!isSafe(instruction))
        unsafe.insert(code.operands[operand].group);
    }
  }
  return mapped(code.instructions, [&](const Instruction& instruction) {
    return any(operandsOf(instruction), [&](std::size_t operand) {
      return unsafe.contains(code.operands[operand].group) && active[code.operands[operand].group].size() > 1;
    });
  });
}

/// Among such operands nothing is given back, so every order has the level of their end as its peak.
Code withoutContestedRefunds(Code code) {
  const std::vector<bool> isContested = contestedIn(code, isPassing);
  for (std::size_t i = 0; i < code.instructions.size(); ++i) {
    Instruction& own = code.instructions[i];
    if (auto* ticks = own.as<op::CountTicks>(); ticks != nullptr && !ticks->amount.isInteger())
      ticks->amount = {.type = amountType};
    else if (ticks != nullptr && isContested[i])
      ticks->amount = Value::greater(ticks->amount, Value::of(0));
    else if (own.is<op::Release>() && isContested[i])
      own.operation = op::Jump();
  }
  return code;
}

class Leveller {
public:
  Leveller(Code code, const CostModel& cost, const Symbol& whole, bool isForParts)
      : old_(std::move(code)), holdings_(old_, whole), isForParts_(isForParts),
        isNetOnly_(cost.kind == CostModel::Kind::held), size_(old_.nodes.size()), result_(old_) {
    if (!cost.countsFrames() && !cost.countsHeap()) {
      levels_ = constantLevelsIn(old_);
      level_ = result_.variables.size();
      result_.variables.push_back({.name = "_level", .type = measureType});
    }
    std::vector<Node> exits{old_.exit};
    for (const auto& [frame, ends] : old_.procedures) {
      exitOf_.insert(ends);
      exits.push_back(ends.second);
    }
    mayReturn_ = old_.graph(false).reversed().search(exits).reached;
    isContested_.resize(old_.instructions.size());
    if (!cost.countsFrames())
      isContested_ = contestedIn(old_, isPassing);
    findUnbalanced();
    if (!cost.countsFrames())
      isContested_ = contestedIn(old_, [&](const Instruction& each) {
        const auto* enter = each.as<op::Enter>();
        return isPassing(each) && (enter == nullptr || !unbalanced_.contains(enter->procedure));
      });
  }

  Levelled run() && {
    result_.instructions.clear();
    result_.exits.clear();
    result_.procedures.clear();
    result_.assumptions.merge(holdings_.assumptions());
    append(result_.nodes, old_.nodes);
    std::set<std::pair<Node, bool>> written;
    for (open_ = {{0, isNetOnly_}}; !open_.empty();)
      if (const auto version = open_.extract(open_.begin()).value(); written.insert(version).second)
        write(version.first, version.second);
    // A callee that stops to pay does not return, and its caller must go on all the same.
    if (callsPeak_)
      result_.exits.clear();
    return {std::move(result_), !unbalanced_.contains(0)};
  }

private:
  [[nodiscard]] Node entryOf(const Instruction& instruction) const {
    const auto found = old_.procedures.find(old_.rootOf(instruction.frame));
    return found == old_.procedures.end() ? 0 : found->second.first;
  }

  void findUnbalanced() {
    std::vector<std::pair<Node, Node>> calls;
    for (std::size_t i = 0; i < old_.instructions.size(); ++i) {
      const Instruction& own = old_.instructions[i];
      for (const Node target : holdings_.isReached(own.source) ? own.targets() : std::vector<Node>()) {
        if (!mayReturn_[target])
          continue;
        if (const auto* enter = own.as<op::Enter>())
          calls.emplace_back(entryOf(own), enter->procedure);
        if ((isPassing(own) ? isContested_[i] : own.is<op::CountWork>()) ||
            !holdings_.settle(holdings_.after(own), target).paid.empty())
          unbalanced_.insert(entryOf(own));
      }
    }
    auto exits = exitOf_;
    exits[0] = old_.exit;
    for (const auto& [entry, exit] : exits)
      if (level_ && levels_[exit].value_or(1) > 0 && holdings_.isReached(exit))
        unbalanced_.insert(entry);
    for (bool grew = true; std::exchange(grew, false);)
      for (const auto& [caller, callee] : calls)
        grew = (unbalanced_.contains(callee) && unbalanced_.insert(caller).second) || grew;
  }

  /// The entry function has only one version, which keeps its nodes.
  [[nodiscard]] Node placeOf(Node node) const { return isNet_ && entry_ != 0 ? node + size_ : node; }

  Node newNode() {
    result_.nodes.push_back({"line_" + std::to_string(model_->line), model_->line});
    return result_.nodes.size() - 1;
  }

  /// From `source` to a new node, or else to `target`.
  Node add(Operation operation, Node source, std::optional<Node> target = std::nullopt) {
    spend(20);
    const Node end = target ? *target : newNode();
    result_.instructions.push_back({std::move(operation), source, end, model_->line, model_->frame});
    return end;
  }

  Node pay(const Blocks& blocks, Node at) {
    Rational constant;
    for (const Block& block : blocks) {
      if (block.bytes.kind == Value::Kind::constant)
        constant += block.bytes.constant;
      else
        at = add(op::CountWork{Polynomial::variable(0), {block.bytes}, block.whole}, at);
    }
    return constant.isZero() ? at : add(op::CountWork{constant}, at);
  }

  /// Pays all that is held at `node` of the old code.
  Node payLevel(const Blocks& blocks, Node node, Node at) {
    if (level_ && levels_[node].value_or(1) > 0)
      at = add(op::CountTicks{levels_[node] ? Value::of(levels_[node].value_or(0)) : Value::read(*level_)}, at);
    return pay(blocks, at);
  }

  void write(Node entry, bool isNet) {
    entry_ = entry;
    isNet_ = isNet;
    for (std::size_t i = 0; i < old_.instructions.size(); ++i) {
      model_ = &old_.instructions[i];
      if (holdings_.isReached(model_->source) && (!isNet || mayReturn_[model_->source] || model_->source == 0) &&
          entryOf(*model_) == entry)
        write(*model_, isContested_[i]);
    }
    if (entry == 0 || (!isNet && !isForParts_))
      return;
    const Node exit = placeOf(exitOf_.at(entry));
    result_.procedures[result_.procedures.size() + 1] = {placeOf(entry), exit};
    result_.recursions[placeOf(entry)] = old_.recursions.at(entry);
    if (old_.exits.contains(entry))
      result_.exits[placeOf(entry)] = exit;
  }

  void write(const Instruction& own, bool isContested) {
    const bool paysPeak = isContested || isForParts_;
    Instruction next = own;
    next.bypass.reset();
    next.source = placeOf(own.source);
    const Blocks blocks = holdings_.after(own);
    const auto* work = own.as<op::CountWork>();
    const bool isTransient = work != nullptr && work->isGivenBack && !isContested;
    if (auto* branch = next.as<op::Branch>())
      branch->otherwise = arcTo(blocks, own.as<op::Branch>()->otherwise);
    next.target = arcTo(blocks, own.target);
    if (own.is<op::Enter>())
      next.operation = call(own, paysPeak);
    else if (const auto* ticks = own.as<op::CountTicks>(); ticks != nullptr && level_)
      next.operation = op::Assign{{*level_}, {Value::ideal(Value::Kind::add, Value::read(*level_), ticks->amount)}};
    else if (own.is<op::Request, op::Release>() || isTransient)
      next.operation = op::Jump();
    if (!isNet_ && isTransient)
      (void)payLevel(blocks, own.source, add(*work, next.source));
    else if (!isNet_ && mayRaise(own, blocks, paysPeak))
      (void)payLevel(withoutReplaced(blocks, own), own.target, add({}, next.target));
    if (level_ && own.source == entry_) {
      const Node start = newNode();
      add(op::Assign{{*level_}, {Value::of(0)}}, start, std::exchange(next.target, start));
    }
    result_.instructions.push_back(std::move(next));
  }

  /// Whether the level after it may be above all earlier ones, and above what has been paid.
  [[nodiscard]] bool mayRaise(const Instruction& own, const Blocks& blocks, bool paysPeak) const {
    if (own.is<op::CountTicks>()) {
      const auto& before = levels_[own.source];
      const auto& after = levels_[own.target];
      return !(before && after && *after <= *before);
    }
    const auto* enter = own.as<op::Enter>();
    const bool rises = own.is<op::Request, op::CountWork>() ||
                       (enter != nullptr && (paysPeak || unbalanced_.contains(enter->procedure)));
    return rises && (level_ || holdings_.settle(blocks, own.target).paid.size() < blocks.size());
  }

  /// A request that replaces a block never holds both.
  static Blocks withoutReplaced(Blocks blocks, const Instruction& own) {
    if (const auto* request = own.as<op::Request>(); request != nullptr && request->block.kind == Value::Kind::variable)
      std::erase_if(blocks, [&](const Block& each) { return each.keys.contains({request->block.variable, true}); });
    return blocks;
  }

  /// A new node, from which a run that holds `blocks` gets to `target` of the old code.
  Node arcTo(const Blocks& blocks, Node target) {
    const Node start = newNode();
    if (isNet_ && !mayReturn_[target])
      return start;
    auto [paid, sizes] = holdings_.settle(blocks, target);
    Node at = pay(paid, start);
    if (isNet_ && target == (entry_ == 0 ? old_.exit : exitOf_.at(entry_)))
      at = payLevel({}, target, at);
    add(std::move(sizes), at, placeOf(target));
    return start;
  }

  Operation call(const Instruction& own, bool paysPeak) {
    op::Enter enter = *own.as<op::Enter>();
    const Node callee = enter.procedure;
    if (paysPeak) {
      callsPeak_ = true;
      open_.insert({callee, isForParts_ && isNet_});
      enter.procedure += isForParts_ && isNet_ ? size_ : 0;
      return enter;
    }
    if (!isNet_) {
      open_.insert({callee, false});
      const Node paid = payLevel(holdings_.at(own.source), own.source, add({}, placeOf(own.source)));
      add(op::Assign{enter.variables, enter.values}, paid, callee);
    }
    // What it does to a global variable may decide the next call.
    if (!unbalanced_.contains(callee) &&
        !any(enter.results, [&](const auto& result) { return old_.variables[result.first].isGlobal; }))
      return op::Declare{mapped(enter.results, [](const auto& result) { return result.second; })};
    open_.insert({callee, true});
    enter.procedure += size_;
    return enter;
  }

  Code old_;
  const Holdings holdings_;
  bool isForParts_;
  bool isNetOnly_;
  std::size_t size_;
  Code result_;
  /// Where ticks count.
  std::optional<Var> level_;
  std::vector<std::optional<Rational>> levels_;
  std::map<Node, Node> exitOf_;
  std::vector<bool> mayReturn_;
  std::vector<bool> isContested_;
  /// The entries of the procedures that may hold something when they return.
  std::set<Node> unbalanced_;
  /// The versions that are still to be written, and the one that is being written.
  std::set<std::pair<Node, bool>> open_;
  Node entry_ = 0;
  bool isNet_ = false;
  const Instruction* model_ = nullptr;
  bool callsPeak_ = false;
};

} // namespace

Levelled levelled(Code code, const CostModel& cost, const Symbol& whole, bool isForParts) {
  if (cost.kind == CostModel::Kind::variable)
    code = withChangesAsTicks(std::move(code), cost.variable);
  return Leveller(cost.countsFrames() ? std::move(code) : withoutContestedRefunds(std::move(code)), cost, whole,
                  isForParts)
      .run();
}

} // namespace phasebound::frontend::c
