#include "frontend/c/lowering/lowering.hpp"

#include "frontend/c/lowering/contracts.hpp"
#include "frontend/c/lowering/expressions.hpp"
#include "frontend/c/lowering/loops.hpp"
#include "frontend/c/tree/side_effects.hpp"

namespace phasebound::frontend::c {
namespace {

class Statements {
public:
  Statements(const Unit& unit, const LoweringOptions& options)
      : options_(options), out_(unit), expressions_(out_, options, [this](const Syntax& node) { statement(node); }) {
    out_.followsBlocks = options.cost.countsHeap() && options.cost.givesBack();
  }

  Code function(const Syntax& definition) && {
    const bool isEntry = options_.isEntry;
    Code& code = out_.code;
    out_.function = &definition;
    code.file = definition.file;
    code.startsProgram = isEntry && definition.name == "main" && !out_.unit.isRecursive("main");
    out_.line = definition.line;
    out_.at = out_.newNode(isEntry ? definition.name : "line", isEntry);
    code.exit = out_.newNode();
    out_.moveTo(out_.newNode());
    for (const Syntax& child : definition.children)
      if (child.is(Construct::parameter))
        code.parameters.push_back(parameter(child));
    if (isEntry) {
      expressions_.frames.startRun();
      start(definition.name);
    }
    code.result = out_.temporaryFor("_result", definition);
    if (isEntry && out_.unit.isRecursive(definition.name))
      out_.emit(
          op::Call{definition.name,
                   mapped(code.parameters, [&](auto variable) { return variable ? out_.read(*variable) : Value(); }),
                   code.result});
    else
      body(definition);
    out_.moveTo(code.exit);
    if (isEntry && definition.name == "main")
      expressions_.callEach(out_.unit.destructors());
    return std::move(code);
  }

private:
  using Sequence = std::vector<const Syntax*>;

  struct Switch {
    std::vector<std::pair<const Syntax*, Node>> cases;
    std::optional<Node> otherwise;
  };

  std::optional<Var> parameter(const Syntax& node) {
    if (node.has(Mark::isRecord))
      return out_.addressOf(node).variable;
    const auto variable = out_.variableOf(node);
    return variable || !node.has(Mark::isPointer) ? variable : out_.temporaryFor(node.name, node);
  }

  /// A pointer whose own address is taken lies in memory.
  void storeParameters(const Syntax& definition) {
    for (std::size_t i = 0; i < out_.code.parameters.size(); ++i) {
      const Syntax& node = definition.children[i];
      if (const auto given = out_.code.parameters[i]; given && node.has(Mark::isPointer) && !out_.variableOf(node))
        out_.emit(op::Store{Expressions::loadOf(out_.addressOf(node), node), out_.read(*given)});
    }
  }

  /// The globals come right after the parameters, so that both keep their names.
  void start(const std::string& function) {
    const Unit& unit = out_.unit;
    const bool isMain = function == "main";
    SideEffects effects = unit.sideEffects().of(function);
    for (const std::string& constructor : isMain ? unit.constructors() : Names())
      effects.add(unit.sideEffects().of(constructor));
    for (const std::string& destructor : isMain ? unit.destructors() : Names())
      effects.add(unit.sideEffects().of(destructor));
    const auto& chosen = options_.globals;
    Names keys =
        chosen ? unit.sideEffects().keysOf(effects.touched, *chosen) : unit.sideEffects().keysOf(effects.touched);
    std::ranges::stable_partition(keys, [](const std::string& key) { return !key.starts_with('#'); });
    for (const std::string& key : keys) {
      if (unit.global(key) == nullptr || !unit.global(key)->integer)
        continue;
      const Global& global = *unit.global(key);
      const Var variable = out_.globalVariable(key, *global.integer);
      const bool isKnown = global.isDefined && (isMain || (global.isOnlyRead && !global.isExternal));
      if (!out_.code.startsProgram || !global.isDefined) {
        out_.code.variables[variable].hasFewerValues = isKnown;
        continue;
      }
      if (unit.isExposed(key))
        out_.code.assumptions.insert("no other file changes a global variable before 'main' starts");
      const Value initial =
          global.initialiser == nullptr ? Value::of(0, *global.integer) : expressions_.value(*global.initialiser);
      out_.emit(op::Initialise{{variable}, {initial.as(*global.integer)}});
    }
    if (isMain)
      expressions_.callEach(unit.constructors());
  }

  void body(const Syntax& definition) {
    // A jump may pass a declaration by, and a function may end without a result.
    std::vector<Var> locals;
    definition.forEachEvaluated([&](const Syntax& node) {
      if (node.is(Construct::label))
        appendLabel(node);
      if (node.is(Construct::variable) && !node.has(Mark::isStatic))
        if (const auto variable = out_.variableOf(node))
          locals.push_back(*variable);
    });
    if (const auto result = out_.code.result)
      locals.push_back(*result);
    out_.emit(op::Declare{locals});
    expressions_.frames.enter();
    return_ = options_.cost.countsFrames() ? out_.newNode() : out_.code.exit;
    storeParameters(definition);
    if (const auto stated = options_.knowledge.contracts.find(definition.name);
        options_.isForParts && stated != options_.knowledge.contracts.end() && stated->second.calls)
      limitCalls(out_, expressions_, *stated->second.calls);
    loops_.emplace(out_, expressions_, options_.knowledge);
    std::vector<Syntax> lengths;
    for (const Syntax& child : definition.children)
      if (child.is(Construct::parameter))
        append(lengths, lengthsOf(child));
    expressions_.values(lengths);
    statement(bodyOf(definition));
    if (return_ != out_.code.exit) {
      out_.moveTo(return_);
      expressions_.frames.leave();
    }
  }

  void appendLabel(const Syntax& node) {
    labels_[node.id] = out_.newNode(node.name, true);
    labelOrder_.push_back(node.id);
  }

  static std::vector<Syntax> lengthsOf(const Syntax& declaration) {
    return filtered(declaration.children, [](const Syntax& child) { return child.is(Construct::arrayLength); });
  }

  void statement(const Syntax& node) {
    const std::vector<Syntax>& parts = node.children;
    out_.line = node.line == 0 ? out_.line : node.line;
    switch (node.facts.construct) {
    case Construct::block:
      for (const Syntax& part : parts)
        statement(part);
      break;
    case Construct::variable:
    case Construct::typeName:
      declaration(node);
      break;
    case Construct::ifElse:
      conditional(node);
      break;
    case Construct::whileLoop:
      loop(node, parts.at(0), parts.at(1), {});
      break;
    case Construct::doLoop:
      loop(node, parts.at(1), parts.at(0), {});
      break;
    case Construct::forLoop:
      statement(parts.at(0));
      loop(node, parts.at(2), parts.at(4), parts.at(3));
      break;
    case Construct::switchOn:
      switchOn(node);
      break;
    case Construct::caseLabel:
    case Construct::defaultLabel:
      caseLabel(node);
      break;
    case Construct::breakOut:
    case Construct::continueOn:
      leave(node.is(Construct::breakOut) ? breaks_ : continues_);
      break;
    case Construct::returnFrom:
      returnFrom(node);
      break;
    case Construct::label:
      labelsPassed_.insert(node.id);
      loops_->reach(Sequence(loops_->loopAt(node.id) == nullptr ? 0 : 1, &node), labels_.at(node.id));
      statement(parts.at(0));
      break;
    case Construct::goTo:
      goTo(node.id);
      break;
    case Construct::goToComputed:
      expressions_.values(parts);
      mayGoTo(labelOrder_);
      out_.at = out_.newNode();
      break;
    case Construct::assembly:
      assembly(node);
      break;
    default:
      if (node.has(Mark::isExpression) || node.is(Construct::unsupported))
        expressions_.value(node, false);
    }
  }

  void variableArray(const Syntax& node) {
    const auto lengths =
        mapped(lengthsOf(node), [](const Syntax& each) { return each.isMarked ? each.children.at(0) : each; });
    expressions_.frames.addArray(node, expressions_.values(lengths));
  }

  void declaration(const Syntax& node) {
    if (expressions_.frames.countsArray(node))
      variableArray(node);
    else
      expressions_.values(lengthsOf(node));
    for (const Syntax& part : node.children)
      if (part.is(Construct::unsupported) && !part.has(Mark::isExpression))
        out_.giveUp(part.name);
    if (node.has(Mark::isStatic) || node.is(Construct::typeName))
      return;
    const auto variable = out_.variableOf(node);
    const Syntax* initialiser = initialiserOf(node);
    if (!variable) {
      out_.emit(op::Create{out_.addressOf(node)});
      if (initialiser != nullptr)
        expressions_.initialise(out_.addressOf(node), *initialiser);
      return;
    }
    out_.emit(op::Declare{{*variable}});
    if (initialiser != nullptr)
      out_.emit(op::Initialise{{*variable}, {out_.convertedFor(*variable, expressions_.value(*initialiser))}});
  }

  void conditional(const Syntax& node) {
    const std::array starts{out_.newNode(), out_.newNode()};
    const Node end = out_.newNode();
    expressions_.branch(node.children.at(0), starts[0], starts[1]);
    for (std::size_t i = 0; i < starts.size(); ++i) {
      out_.at = starts.at(i);
      if (i + 1 < node.children.size())
        statement(node.children[i + 1]);
      out_.moveTo(end);
    }
  }

  void loop(const Syntax& node, const Syntax& condition, const Syntax& body, const Syntax& increment) {
    const std::size_t line = out_.line = node.line == 0 ? out_.line : node.line;
    const bool testsFirst = !node.is(Construct::doLoop);
    const Node test = out_.newNode(testsFirst ? "loop" : "line");
    const Node start = out_.newNode(testsFirst ? "line" : "loop");
    const Node next = out_.newNode();
    const Node end = out_.newNode();
    loops_->reach({&node}, testsFirst ? test : start);
    enclosing_.push_back(&node);

    // Compilers disagree on which loop a jump out of the head leaves, so that is not followed.
    for (const Syntax* part : {&condition, &increment})
      part->forEachEvaluated([&](const Syntax& below) {
        if (below.is(Construct::breakOut) || below.is(Construct::continueOn) || below.is(Construct::label))
          out_.giveUp("a jump in the head of a loop");
      });

    breaks_.push_back(end);
    continues_.push_back(next);
    out_.at = test;
    if (condition.has(Mark::isExpression))
      expressions_.branch(condition, start, end);
    else
      out_.moveTo(start);
    out_.at = start;
    out_.line = line;
    loops_->iterate(node);
    statement(body);
    out_.moveTo(next);
    out_.line = line;
    statement(increment);
    out_.moveTo(test);
    breaks_.pop_back();
    continues_.pop_back();
    enclosing_.pop_back();
    out_.at = end;
  }

  void leave(const std::vector<Node>& targets) {
    if (targets.empty())
      out_.giveUp("a jump in the head of a loop");
    else
      out_.jump(targets.back());
  }

  void switchOn(const Syntax& node) {
    const Value subject = out_.saved(expressions_.value(node.children.at(0)));
    const std::size_t line = out_.line;
    if (const Sequence entered = loops_->jumps().enteredBy(node); !entered.empty())
      loops_->reach(entered, out_.newNode());
    const Node dispatch = std::exchange(out_.at, out_.newNode());
    const Node end = out_.newNode();
    breaks_.push_back(end);
    switches_.emplace_back();
    statement(node.children.back());
    out_.moveTo(end);
    const Switch labels = std::move(switches_.back());
    switches_.pop_back();
    breaks_.pop_back();

    out_.at = dispatch;
    out_.line = line;
    for (const auto& [label, target] : labels.cases) {
      const auto limit = [&, label = label](std::size_t i) {
        return expressions_.value(label->children.at(i)).as(subject.type);
      };
      const Node other = out_.newNode();
      out_.branch(">=", subject, limit(0), out_.newNode(), other);
      out_.branch("<=", subject, limit(label->children.size() - 2), target, other);
      out_.at = other;
    }
    out_.moveTo(labels.otherwise.value_or(end));
    out_.at = end;
  }

  void caseLabel(const Syntax& node) {
    out_.moveTo(out_.newNode());
    if (node.is(Construct::defaultLabel))
      switches_.back().otherwise = out_.at;
    else
      switches_.back().cases.emplace_back(&node, out_.at);
    statement(node.children.back());
  }

  void returnFrom(const Syntax& node) {
    const auto& result = out_.code.result;
    if (!node.children.empty()) {
      const Syntax& returned = node.children[0];
      const Value value = expressions_.value(returned, result.has_value());
      if (result)
        out_.assign(*result, returned.has(Mark::isRecord) ? expressions_.copyOf(value, returned)
                                                          : out_.convertedFor(*result, value));
    }
    out_.jump(return_);
  }

  void goTo(const std::string& label) {
    if (!labels_.contains(label))
      return out_.giveUp("a jump into what is not evaluated");
    Sequence reached =
        filtered(loops_->jumps().around(label), [&](const Syntax* loop) { return !contains(enclosing_, loop); });
    const Syntax* own = loops_->loopAt(label);
    if (labelsPassed_.contains(label) && own == nullptr)
      out_.giveUp("a jump in the head of a loop");
    else if (labelsPassed_.contains(label))
      loops_->iterate(*own);
    else if (own != nullptr)
      reached.push_back(own);
    loops_->reach(reached, labels_.at(label));
    out_.at = out_.newNode();
  }

  void mayGoTo(const Names& labels) {
    const Node here = out_.at;
    for (const std::string& label : labels) {
      goTo(label);
      out_.at = here;
    }
  }

  void assembly(const Syntax& node) {
    if (const auto function = out_.unit.functionNamedIn(node))
      out_.giveUp("assembly code that names '" + *function + "'");
    out_.code.assumptions.insert("assembly code costs nothing, and jumps only to the labels that it lists");
    // An operand may be stored to, and a pointer be kept.
    for (const Value& operand : expressions_.values(node.children))
      out_.escape(operand);
    for (const Syntax& part : node.children)
      part.forEachEvaluated([&](const Syntax& below) {
        if (below.is(Construct::variableName) && (!out_.variableOf(below) || out_.unit.isExposed(below.id)))
          out_.escape(out_.addressOf(below));
        else if (below.is(Construct::variableName))
          out_.escape(expressions_.value(below));
      });
    for (const std::string& key : out_.unit.globalKeys())
      if (out_.unit.isExposed(key) && node.value.find(out_.unit.global(key)->name) != std::string::npos)
        out_.escape(out_.addressOfGlobal(key));
    out_.emit(op::Overwrite());
    Names labels;
    for (const Syntax& part : node.children)
      if (objectOf(part).is(Construct::labelAddress))
        labels.push_back(objectOf(part).id);
    mayGoTo(labels);
  }

  const LoweringOptions& options_;

  Writer out_;
  Expressions expressions_;
  std::optional<Loops> loops_;
  /// Where a `return` goes.
  Node return_ = 0;
  /// The loop statements around the writer.
  std::vector<const Syntax*> enclosing_;
  std::map<std::string, Node> labels_;
  Names labelOrder_;
  std::set<std::string> labelsPassed_;
  std::vector<Node> breaks_;
  std::vector<Node> continues_;
  std::vector<Switch> switches_;
};

} // namespace

Code lowered(const Unit& unit, const std::string& function, const LoweringOptions& options) {
  return Statements(unit, options).function(*unit.function(function));
}

Code loweredInitialiser(const Unit& unit, const std::string& key, const LoweringOptions& options) {
  Writer out(unit);
  out.at = out.newNode();
  if (const Syntax* initialiser = unit.global(key)->initialiser)
    Expressions(out, options, [](const Syntax&) {}).initialise(out.addressOfGlobal(key), *initialiser, true);
  for (Object& object : out.code.objects)
    if (object.kind == Object::Kind::local)
      object = {.kind = Object::Kind::many, .isVolatile = true, .isShared = true};
  return std::move(out.code);
}

} // namespace phasebound::frontend::c
