#include "frontend/c/peaks/guards.hpp"

#include "core/support/effort.hpp"
#include "frontend/c/lowering/lowering.hpp"
#include "frontend/c/peaks/counters.hpp"

namespace phasebound::frontend::c {
namespace {

/// A counter that has moved further in one call is not followed.
constexpr int longestStep = 8;
/// A higher limit is no answer.
constexpr int greatestLimit = 1 << 24;

/// What is known of a value.
struct Fact {
  enum class Kind : std::uint8_t {
    none,
    number,
    nonZero,
    /// The counter at the entry plus `offset`, in the counter's type.
    counter,
    /// The same, but only modulo the size of that type.
    congruent,
  };

  Kind kind = Kind::none;
  Rational offset;
  friend std::strong_ordering operator<=>(const Fact&, const Fact&) = default;
};

/// The counter at the entry lies between these, modulo the size of its type.
using Window = std::pair<Rational, Rational>;

struct State {
  /// The counter less its value at the entry.
  std::optional<Rational> moved = Rational();
  std::optional<Window> window;
  std::map<Var, Fact> facts;
  friend std::strong_ordering operator<=>(const State&, const State&) = default;
};

bool keepsValue(const IntegerType& from, const IntegerType& to) {
  return to.least() <= from.least() && from.greatest() <= to.greatest();
}

/// The variable that is 0 exactly if `value` is.
std::optional<Var> variableBehind(const Value& value) {
  if (value.kind == Value::Kind::recast ||
      (value.kind == Value::Kind::convert && keepsValue(value.operands[0].type, value.type)))
    return variableBehind(value.operands[0]);
  return value.kind == Value::Kind::variable ? std::optional(value.variable) : std::nullopt;
}

bool holds(const Rational& difference, const std::string& relation) {
  return difference == 0 ? relation.ends_with('=') && relation != "!="
                         : relation == "!=" || relation[0] == (difference < 0 ? '<' : '>');
}

class GuardSearch {
public:
  GuardSearch(const Bodies& bodies, const Names& members, const Counter& counter)
      : bodies_(bodies), members_(members), counter_(counter) {}

  DepthGuard run() && {
    if (!counter_.isChangedBy(members_[0]))
      throw NotApplicable();
    for (bool grew = true; std::exchange(grew, false);)
      for (const auto& [function, code] : bodies_)
        grew = (counter_.isChangedBy(function) && follow(function)) || grew;
    DepthGuard guard{filtered(
        members_, [&](const std::string& each) { return windows_.contains(each) && !unguarded_.contains(each); })};
    if (guard.functions.empty())
      throw NotApplicable();
    Window all = windows_.at(guard.functions[0]);
    for (const std::string& function : guard.functions)
      all = {std::min(all.first, windows_.at(function).first), std::max(all.second, windows_.at(function).second)};
    // Each value of the window lets one call go on, and the last call goes no further.
    guard.depth = std::max(all.second - all.first + 1, Rational()) + 1;
    if (guard.depth > greatestLimit || guard.depth + longestStep * std::ssize(members_) >= counter_.type.modulus())
      throw NotApplicable();
    guard.assumptions = {"while a recursion runs, its counter " + counter_.name() +
                         " changes only where the code assigns to it"};
    const auto mayLower = [&](const std::string& member) {
      return any(summaries_[member], [](const State& outcome) { return outcome.moved.value_or(0) < 0; });
    };
    if (!counter_.type.isUnsigned && (!counter_.startsFromNatural() || any(members_, mayLower)))
      throw NotApplicable();
    if (!counter_.type.isUnsigned)
      guard.assumptions.push_back("the counter " + counter_.name() + " is never negative while a recursion runs");
    return guard;
  }

private:
  /// True if its summary has grown.
  bool follow(const std::string& function) {
    function_ = function;
    code_ = &bodies_.at(function);
    findRelevant();
    std::vector<std::vector<const Instruction*>> outgoing(code_->nodes.size());
    for (const Instruction& instruction : code_->instructions)
      outgoing[instruction.source].push_back(&instruction);
    std::set<std::pair<Node, State>> seen;
    bool grew = false;
    for (open_ = {{0, State()}}; !open_.empty();) {
      auto [node, state] = std::move(open_.back());
      open_.pop_back();
      spend(10 + state.facts.size());
      if (!seen.emplace(node, state).second)
        continue;
      for (const Instruction* instruction : outgoing[node])
        step(*instruction, state);
      if (node != code_->exit)
        continue;
      const Fact result = code_->result ? factOf(Value::read(*code_->result), state) : Fact();
      state.facts = {{0, result.kind >= Fact::Kind::counter ? Fact() : result}};
      grew = summaries_[function].insert(std::move(state)).second || grew;
    }
    return grew;
  }

  [[nodiscard]] bool readsCounter(const Instruction& instruction) const {
    bool reads = false;
    for (const Value* value : instruction.values())
      value->forEach([&](const Value& part) { reads = reads || counter_.isAt(part, function_); });
    return reads;
  }

  /// Facts are kept of the result, of what may tell how a callee has left the counter, and of their copies.
  void findRelevant() {
    relevant_.clear();
    if (code_->result)
      relevant_.insert(*code_->result);
    std::map<std::size_t, std::size_t> operands;
    for (const Instruction& instruction : code_->instructions) {
      const auto* call = instruction.as<op::Call>();
      if (!(call != nullptr && counter_.isChangedBy(call->function)) && !readsCounter(instruction) &&
          counter_.storedBy(instruction, function_) == nullptr)
        continue;
      relevant_.insert(instruction.variables().begin(), instruction.variables().end());
      // The order of two operands that both use the counter is open.
      for (auto each = instruction.operand; each; each = code_->operands[*each].enclosing)
        if (operands.try_emplace(code_->operands[*each].group, *each).first->second != *each)
          isUnordered_.insert(function_);
    }
    for (std::size_t known = 0; std::exchange(known, relevant_.size()) != relevant_.size();)
      for (const Instruction& instruction : code_->instructions)
        for (std::size_t i = 0; i < instruction.assigned().size(); ++i)
          if (const auto origin = variableBehind(instruction.assigned()[i]);
              origin && (relevant_.contains(*origin) || relevant_.contains(instruction.variables()[i])))
            relevant_.insert({*origin, instruction.variables()[i]});
    std::erase_if(relevant_, [&](Var each) {
      return code_->variables[each].isGlobal ||
             any(code_->objects, [&](const Object& object) { return object.variable == each; });
    });
  }

  [[nodiscard]] Fact factOf(const Value& value, const State& state) const {
    using enum Fact::Kind;
    if (counter_.isAt(value, function_))
      return state.moved ? Fact{counter, *state.moved} : Fact();
    if (value.kind == Value::Kind::constant || value.kind == Value::Kind::null)
      return {number, value.kind == Value::Kind::null ? 0 : value.constant};
    if (value.kind == Value::Kind::variable)
      return state.facts.contains(value.variable) ? state.facts.at(value.variable) : Fact();
    if (value.kind == Value::Kind::recast)
      return factOf(value.operands[0], state);
    if (value.kind != Value::Kind::convert && value.kind != Value::Kind::add && value.kind != Value::Kind::subtract)
      return {};
    Fact fact = factOf(value.operands[0], state);
    if (value.kind == Value::Kind::convert && keepsValue(value.operands[0].type, value.type) &&
        (fact.kind != congruent || value.type != counter_.type))
      return fact;
    if (value.kind == Value::Kind::convert && fact.kind == number)
      return {number, value.type.wrapped(fact.offset)};
    const Fact step = value.kind == Value::Kind::convert ? Fact{number} : factOf(value.operands[1], state);
    fact.offset += value.kind == Value::Kind::subtract ? -step.offset : step.offset;
    if (fact.kind < counter || step.kind != number || value.type.bits < counter_.type.bits ||
        fact.offset.abs() > longestStep)
      return {};
    return {value.type == counter_.type ? counter : congruent, fact.offset};
  }

  void set(Var variable, const Fact& fact, State& state) const {
    if (fact.kind == Fact::Kind::none || !relevant_.contains(variable))
      state.facts.erase(variable);
    else
      state.facts[variable] = fact;
  }

  void step(const Instruction& instruction, const State& before) {
    if (const auto* test = instruction.as<op::Branch>()) {
      static const std::map<std::string, std::string> opposite{{"==", "!="}, {"!=", "=="}, {"<", ">="},
                                                               {">=", "<"},  {">", "<="},  {"<=", ">"}};
      branch(*test, test->relation, instruction.target, before);
      return branch(*test, opposite.at(test->relation), test->otherwise, before);
    }
    State state = before;
    if (const Value* stored = counter_.storedBy(instruction, function_)) {
      const Fact fact = factOf(*stored, before);
      state.moved = fact.kind >= Fact::Kind::counter ? std::optional(fact.offset) : std::nullopt;
    }
    for (std::size_t i = 0; i < instruction.variables().size(); ++i)
      set(instruction.variables()[i],
          instruction.assigned().empty() ? Fact() : factOf(instruction.assigned()[i], before), state);
    if (isUnordered_.contains(function_) && (state.moved != before.moved && instruction.operand))
      throw NotApplicable();
    if (const auto* own = instruction.as<op::Call>(); own != nullptr && counter_.isChangedBy(own->function))
      call(*own, instruction, state);
    else if (!instruction.is<op::Stop>())
      open_.emplace_back(instruction.target, std::move(state));
  }

  void branch(const op::Branch& test, std::string relation, Node target, State state) {
    using enum Fact::Kind;
    const bool isTurned = factOf(test.left, state).kind == number;
    const Value& subject = isTurned ? test.right : test.left;
    const Fact own = factOf(subject, state);
    const Fact other = factOf(isTurned ? test.left : test.right, state);
    if (isTurned && !test.isEquality())
      relation[0] = relation[0] == '<' ? '>' : '<';
    const bool isWithZero = test.isEquality() && other.kind == number && other.offset.isZero();
    if ((own.kind == number && other.kind == number && !holds(own.offset - other.offset, relation)) ||
        (own.kind == nonZero && isWithZero && relation == "=="))
      return;
    if (own.kind == counter && other.kind == number && relation[0] == '<')
      state.window = {counter_.type.isUnsigned ? -own.offset : 0,
                      other.offset - own.offset - (relation == "<" ? 1 : 0)};
    if (const auto variable = variableBehind(subject); variable && isWithZero && own.kind == none)
      set(*variable, {relation == "==" ? number : nonZero}, state);
    open_.emplace_back(target, std::move(state));
  }

  void call(const op::Call& call, const Instruction& instruction, const State& before) {
    if (contains(members_, function_) && contains(members_, call.function)) {
      if (before.moved.value_or(-1) < 0)
        throw NotApplicable();
      if (!before.window || before.moved.value_or(0).isZero())
        unguarded_.insert(function_);
      if (const auto& own = before.window) {
        Window& known = windows_.try_emplace(function_, *own).first->second;
        known = {std::min(known.first, own->first), std::max(known.second, own->second)};
      }
    }
    for (const State& outcome : summaries_[call.function]) {
      // Calls that leave the counter as it was may come in any order.
      if (isUnordered_.contains(function_) && instruction.operand && outcome.moved != Rational())
        throw NotApplicable();
      State state = before;
      state.moved = before.moved && outcome.moved ? std::optional(*before.moved + *outcome.moved) : std::nullopt;
      if (state.moved && state.moved->abs() > longestStep)
        state.moved.reset();
      if (before.moved && outcome.window && !before.window && !contains(members_, call.function))
        state.window = {outcome.window->first - *before.moved, outcome.window->second - *before.moved};
      const Code& callee = bodies_.at(call.function);
      if (call.result && callee.result && code_->variables[*call.result].type == callee.variables[*callee.result].type)
        set(*call.result, outcome.facts.at(0), state);
      open_.emplace_back(instruction.target, std::move(state));
    }
  }

  const Bodies& bodies_;
  const Names& members_;
  const Counter& counter_;
  /// By function, its states at the exit. The only fact of each is that of the result.
  std::map<std::string, std::set<State>> summaries_;
  /// By member, what the tests before its recursive calls have shown.
  std::map<std::string, Window> windows_;
  std::set<std::string> unguarded_;
  std::set<std::string> isUnordered_;

  // Of the function that is being followed.
  std::string function_;
  const Code* code_ = nullptr;
  std::set<Var> relevant_;
  std::vector<std::pair<Node, State>> open_;
};

} // namespace

std::vector<DepthGuard> depthGuardsOf(const Unit& unit, const Names& members, const Names& reached,
                                      const Knowledge& knowledge) {
  Bodies bodies;
  for (const std::string& function : reached)
    bodies[function] = lowered(unit, function, {.knowledge = knowledge});
  // A helper may do the counting.
  Names near = members;
  for (const std::string& member : members)
    for (const Instruction& instruction : bodies.at(member).instructions)
      if (const auto* call = instruction.as<op::Call>(); call != nullptr && bodies.contains(call->function))
        appendNew(near, call->function);
  std::vector<DepthGuard> guards;
  if (any(bodies, [](const auto& each) { return !each.second.obstacles.empty(); }))
    return guards;
  for (const auto& candidate : Counter::candidatesIn(bodies, near)) {
    if (auto guard = attempt(effort::depthGuard, [&] {
          const Counter counter(unit, bodies, candidate.first, candidate.second);
          return GuardSearch(bodies, members, counter).run();
        }))
      guards.push_back(std::move(*guard));
  }
  return guards;
}

} // namespace phasebound::frontend::c
