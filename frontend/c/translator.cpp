#include "phasebound/frontend/c/translator.hpp"

#include "phasebound/core/support/budget.hpp"

namespace phasebound::frontend::c {
namespace {

bool isFollowed(const std::string& type) {
  return integerType(type) && !hasQualifier(type, "volatile");
}

} // namespace

Draft Translator::translate(const std::string& function) && {
  const Syntax& definition = *unit_.function(function);
  draft_.assumptions.insert("integers are mathematical: nothing overflows or wraps around");
  line_ = definition.line;
  at_ = newNode(function);
  Frame own = frameOf(definition);
  std::vector<Polynomial> arguments;
  for (const Syntax& parameter : definition.children) {
    if (!parameter.is("ParmVarDecl"))
      continue;
    const auto variable = own.variables.find(parameter.id);
    arguments.push_back(variable == own.variables.end() ? 0 : Polynomial::variable(variable->second));
    if (variable != own.variables.end()) {
      draft_.graph.parameters.push_back(variable->second);
      requireRange(variable->second);
    }
  }
  declareGlobals(function);

  if (unit_.isRecursive(function)) {
    const Procedure& procedure = procedureFor(function);
    emit({.assignments = bind(definition, procedure.frame, arguments)}, procedure.entry);
  } else {
    body(definition, std::move(own));
  }
  while (!untranslated_.empty()) {
    const std::string name = untranslated_.back();
    untranslated_.pop_back();
    at_ = procedures_.at(name).entry;
    body(*unit_.function(name), procedures_.at(name).frame);
  }
  if (const auto line = unit_.obstacle()) {
    line_ = *line;
    giveUp("an attribute or a pointer that redirects calls");
  }
  if (!draft_.obstacles.empty())
    allowEverything();
  if (cost_.kind == CostModel::Kind::variable && counted_.empty())
    throw InputError("the cost variable '" + cost_.variable + "' is no integer variable of '" + function + "'");
  return std::move(draft_);
}

void Translator::declareGlobals(const std::string& function) {
  frames_.emplace_back();
  for (const std::string& key : unit_.globalKeys()) {
    const Global& global = *unit_.global(key);
    const bool isConstant = hasQualifier(global.type, "const") && global.initialiser != nullptr;
    if (!isFollowed(global.type) || isConstant || !unit_.effectsOf(function).touched.contains(key))
      continue;
    const Var variable = globals_[key] = newVariable(global.name, global.type);
    if (function == "main" && global.isDefined && !unit_.isRecursive(function)) {
      emit({.assignments = {{variable, global.initialiser == nullptr ? 0 : value(*global.initialiser)}}});
    } else {
      draft_.graph.globals.push_back(variable);
      requireRange(variable);
    }
  }
  frames_.pop_back();
}

Translator::Frame Translator::frameOf(const Syntax& function) {
  Frame result;
  function.forEach([&](const Syntax& node) {
    if (node.is("ParmVarDecl"))
      checkLengths(node.otherType);
    if (node.is("LabelStmt"))
      result.labels[node.id] = newNode(node.name);
    if ((node.is("VarDecl") || node.is("ParmVarDecl")) && isFollowed(node.type) &&
        unit_.global(unit_.keyOf(node)) == nullptr) {
      const Var variable = result.variables[node.id] =
          newVariable(node.name.empty() ? "unnamed" : node.name, node.type);
      if (node.is("VarDecl"))
        result.locals.push_back(variable);
    }
  });
  result.result = newVariable("_result", "int");
  result.locals.push_back(result.result);
  result.exit = newNode();
  return result;
}

Node Translator::newNode(const std::string& name) {
  draft_.graph.nodes.push_back(name.empty() ? "line_" + std::to_string(line_) : name);
  return draft_.graph.nodes.size() - 1;
}

Var Translator::newVariable(const std::string& name, const std::string& type) {
  if (cost_.kind == CostModel::Kind::variable && name == cost_.variable)
    counted_.insert(types_.size());
  draft_.graph.variables.push_back(name);
  types_.push_back(type);
  return types_.size() - 1;
}

void Translator::emit(Action action, Node target) {
  spend(20 + action.chosen.size());
  action.source = std::exchange(at_, target);
  action.target = target;
  action.line = line_;
  draft_.graph.actions.push_back(std::move(action));
}

void Translator::jump(Node target) {
  moveTo(target);
  at_ = newNode();
}

void Translator::stop() {
  if (!isUnordered_)
    at_ = newNode();
}

void Translator::requireRange(Var variable) {
  const auto type = integerType(types_[variable]);
  if (!type || !type->isUnsigned)
    return;
  draft_.assumptions.insert("unsigned inputs are not negative");
  Action action{.guard = {{Polynomial::variable(variable)}}};
  if (type->mayBeBoolean)
    action.guard.push_back({1 - Polynomial::variable(variable)});
  draft_.unsignedValues.push_back({draft_.graph.actions.size(), variable, 0, type->greatest(), false});
  emit(std::move(action));
}

void Translator::forget(const std::vector<Var>& variables) {
  Action action{.chosen = variables};
  if (any(variables, [&](Var variable) { return counted_.contains(variable); })) {
    action.chosen.push_back(newVariable("_any", "int"));
    action.cost = Polynomial::variable(action.chosen.back());
  }
  emit(std::move(action));
  for (const Var variable : variables)
    requireRange(variable);
}

void Translator::forgetExposed() {
  forgetWritten({.writesMemory = true});
}

void Translator::forgetWritten(const Effects& effects) {
  std::vector<Var> variables;
  const auto offer = [&](const std::map<std::string, Var>& some, bool areGlobal) {
    for (const auto& [key, variable] : some)
      if ((areGlobal && effects.written.contains(key)) || (effects.writesMemory && unit_.isExposed(key)))
        variables.push_back(variable);
  };
  offer(globals_, true);
  for (const Frame& each : frames_)
    offer(each.variables, false);
  sortUnique(variables);
  if (!variables.empty())
    forget(variables);
}

void Translator::giveUp(const std::string& construct) {
  appendNew(draft_.obstacles, "line " + std::to_string(line_) + ": " + construct +
                                  " cannot be followed, so nothing is proved of this function");
}

void Translator::allowEverything() {
  const Node anywhere = newNode("unknown");
  at_ = 0;
  emit({.chosen = indices(types_.size())}, anywhere);
  for (Node node = 1; node <= anywhere; ++node) {
    at_ = anywhere;
    emit({.cost = 1}, node);
  }
}

Polynomial Translator::arbitrary(const std::string& type) {
  const Var variable = newVariable("_any", type);
  forget({variable});
  return Polynomial::variable(variable);
}

Polynomial Translator::unmodelled(const std::string& type) {
  if (integerType(type))
    draft_.assumptions.insert("memory, pointers, floating point and bit operations give arbitrary values");
  return arbitrary(type);
}

Polynomial Translator::saved(const Polynomial& value) {
  if (value.isConstant())
    return value;
  const Var variable = newVariable("_value", "int");
  assign(variable, value);
  return Polynomial::variable(variable);
}

std::optional<Var> Translator::variableOf(const Syntax& node) const {
  const Syntax* place = &node.bare();
  if (!place->is("DeclRefExpr") && !place->is("VarDecl"))
    return std::nullopt;
  const std::string key = unit_.keyOf(*place);
  for (const auto* variables : {&frames_.back().variables, &globals_})
    if (const auto found = variables->find(key); found != variables->end())
      return found->second;
  return std::nullopt;
}

void Translator::assign(Var variable, const Polynomial& value) {
  emit({.assignments = {{variable, value}},
        .cost = counted_.contains(variable) ? value - Polynomial::variable(variable) : 0});
}

void Translator::countIteration() {
  using enum CostModel::Kind;
  if (line_ != 0)
    draft_.loopLines.insert(line_);
  emit({.cost = cost_.kind == steps || (cost_.kind == CostModel::Kind::loop && cost_.line == line_) ? 1 : 0});
}

void Translator::countCall() {
  emit({.cost = cost_.kind == CostModel::Kind::steps ? 1 : 0});
}

} // namespace phasebound::frontend::c
