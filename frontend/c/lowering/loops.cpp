#include "frontend/c/lowering/loops.hpp"

#include "frontend/c/lowering/contracts.hpp"
#include "frontend/c/lowering/floating_point.hpp"

namespace phasebound::frontend::c {

Loops::Loops(Writer& out, Expressions& expressions, const Knowledge& knowledge)
    : out_(out), expressions_(expressions), knowledge_(knowledge), jumps_(*out.function) {
  for (const Syntax* loop : jumps_.loops()) {
    const auto kind = loop->is(Construct::label) ? Symbol::Kind::jump : Symbol::Kind::loop;
    Own& own = loops_[loop] = {out.newLoop(knowledge.symbolFor(kind, *out.function, loop->line))};
    for (const std::size_t line : jumps_.linesOf(*loop)) {
      const auto limit = knowledge.loopLimits.find({out.code.file, line});
      if (loopsOnLine_[line]++ > 0 && knowledge.firstLoops.contains({out.code.file, line}))
        continue;
      // The first translation knew limits only for loop statements.
      if (limit != knowledge.loopLimits.end() && !(kind == Symbol::Kind::jump && knowledge.isFirstTranslation))
        std::tie(own.stated, own.line) = std::pair(&limit->second, line);
    }
    if (own.stated == nullptr && !knowledge.isFirstTranslation)
      own.proved = floatingPointLimit(*loop, out.unit);
  }
}

const Syntax* Loops::loopAt(const std::string& label) const {
  const auto found = std::ranges::find(jumps_.loops(), label, &Syntax::id);
  return found == jumps_.loops().end() ? nullptr : *found;
}

void Loops::reach(const std::vector<const Syntax*>& loops, Node target) {
  op::ReachLoops reached;
  for (const Syntax* loop : loops) {
    Own& own = loops_.at(loop);
    reached.loops.push_back(own.position);
    if (own.stated == nullptr && !own.proved)
      continue;
    own.left = own.left ? own.left : out_.temporary("_limit", measureType);
    const bool isAlone = loopsOnLine_[own.line] <= 1 || knowledge_.isFirstTranslation;
    const char* which = isAlone                                                      ? "the loop"
                        : knowledge_.firstLoops.contains({out_.code.file, own.line}) ? "the first loop"
                                                                                     : "each loop";
    if (own.stated != nullptr)
      out_.code.assumptions.insert(limitAssumption(which, *own.stated, own.line, *out_.function));
    out_.assign(own.left.value(), own.proved ? Value::of(*own.proved) : limitOf(out_, expressions_, *own.stated));
  }
  out_.emit(reached.loops.empty() ? Operation() : reached, target);
}

void Loops::iterate(const Syntax& loop) {
  const Own& own = loops_.at(&loop);
  if (own.left) {
    const Node past = own.proved ? out_.newNode() : out_.newNode(pastLimitName({out_.code.file, own.line}), true);
    out_.branch(">", out_.read(*own.left), Value::of(0), out_.newNode(), past);
    out_.assign(*own.left, Value::ideal(Value::Kind::subtract, out_.read(*own.left), Value::of(1)));
  }
  out_.emit(op::CountIteration{own.position});
}

} // namespace phasebound::frontend::c
