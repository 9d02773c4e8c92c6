#include "phasebound/frontend/c/translator.hpp"

#include <regex>

namespace phasebound::frontend::c {

void Translator::checkLengths(const std::string& type) {
  std::string lengths;
  int depth = 0;
  for (const char c : type) {
    depth += c == '[' ? 1 : 0;
    if (depth > 0 && c != ' ')
      lengths += c;
    depth -= c == ']' ? 1 : 0;
  }
  if (lengths.empty())
    return;
  // An increment, an assignment, a block or a call.
  static const std::regex effect(R"(\+\+|--|\{|<<=|>>=|[^<>=!]=[^=]|[\w)\]]\()");
  static const std::regex harmless(R"(\bsizeof\()");
  if (std::regex_search(std::regex_replace(lengths, harmless, "+("), effect))
    giveUp("an array length with a call or a side effect");
}

void Translator::statement(const Syntax& node) {
  const std::vector<Syntax>& parts = node.children;
  line_ = node.line == 0 ? line_ : node.line;
  if (node.is("CompoundStmt") || node.is("AttributedStmt")) {
    for (const Syntax& part : parts)
      statement(part);
  } else if (node.is("DeclStmt")) {
    for (const Syntax& part : parts)
      declaration(part);
  } else if (node.is("IfStmt")) {
    conditional(node);
  } else if (node.is("WhileStmt") || node.is("DoStmt")) {
    loop(node, parts.at(node.is("DoStmt") ? 1 : 0), parts.at(node.is("DoStmt") ? 0 : 1), nullptr);
  } else if (node.is("ForStmt")) {
    statement(parts.at(0));
    loop(node, parts.at(2), parts.at(4), &parts.at(3));
  } else if (node.is("SwitchStmt")) {
    switchOn(node);
  } else if (node.is("CaseStmt") || node.is("DefaultStmt")) {
    caseLabel(node);
  } else if (node.is("BreakStmt") || node.is("ContinueStmt")) {
    const std::vector<Node>& targets = node.is("BreakStmt") ? frame().breaks : frame().continues;
    jump(targets.at(targets.size() - 1));
  } else if (node.is("ReturnStmt")) {
    if (!parts.empty())
      assign(frame().result, value(parts[0]));
    jump(frame().exit);
  } else if (node.is("LabelStmt")) {
    frame().labelsPassed.insert(node.id);
    moveTo(frame().labels.at(node.id));
    statement(parts.at(0));
  } else if (node.is("GotoStmt")) {
    goTo(node.id);
  } else if (node.is("IndirectGotoStmt") || node.is("GCCAsmStmt")) {
    unknown(node);
    if (node.is("IndirectGotoStmt") || any(parts, [](const Syntax& part) { return part.is("AddrLabelExpr"); }))
      goToAnyLabel();
  } else if (!node.type.empty()) {
    value(node);
  }
}

void Translator::declaration(const Syntax& node) {
  checkLengths(node.type);
  if (any(node.children, [](const Syntax& part) { return part.is("CleanupAttr"); }))
    giveUp("a cleanup function");
  if (!node.is("VarDecl") || unit_.global(unit_.keyOf(node)) != nullptr)
    return;
  const Syntax* initialiser = initialiserOf(node);
  const auto variable = variableOf(node);
  if (variable)
    emit({.chosen = {*variable}});
  if (initialiser == nullptr && variable)
    requireRange(*variable);
  if (initialiser == nullptr)
    return;
  const Polynomial initial = value(*initialiser);
  if (variable)
    emit({.assignments = {{*variable, initial}}});
}

void Translator::conditional(const Syntax& node) {
  const std::array starts{newNode(), newNode()};
  const Node end = newNode();
  branch(node.children.at(0), starts[0], starts[1]);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    at_ = starts.at(i);
    if (i + 1 < node.children.size())
      statement(node.children[i + 1]);
    moveTo(end);
  }
}

void Translator::loop(const Syntax& node, const Syntax& condition, const Syntax& body, const Syntax* increment) {
  const std::size_t line = line_ = node.line == 0 ? line_ : node.line;
  const bool testsFirst = !node.is("DoStmt");
  const std::string name = "loop_" + std::to_string(line);
  const Node test = newNode(testsFirst ? name : "");
  const Node start = newNode(testsFirst ? "" : name);
  const Node next = newNode();
  const Node end = newNode();
  moveTo(testsFirst ? test : start);

  // Compilers disagree on which loop a jump out of the head leaves, so that is not followed.
  bool jumpsInHead = false;
  for (const Syntax* part : {&condition, increment})
    if (part != nullptr)
      part->forEach([&](const Syntax& below) {
        jumpsInHead = jumpsInHead || below.is("BreakStmt") || below.is("ContinueStmt") || below.is("LabelStmt");
      });
  if (jumpsInHead)
    giveUp("a jump in the head of a loop");

  frame().breaks.push_back(end);
  frame().continues.push_back(next);
  at_ = test;
  if (condition.kind.empty())
    moveTo(start);
  else
    branch(condition, start, end);
  at_ = start;
  line_ = line;
  countIteration();
  statement(body);
  moveTo(next);
  line_ = line;
  if (increment != nullptr)
    statement(*increment);
  moveTo(test);
  frame().breaks.pop_back();
  frame().continues.pop_back();
  at_ = end;
}

void Translator::switchOn(const Syntax& node) {
  const Polynomial subject = saved(value(node.children.at(0)));
  const std::size_t line = line_;
  const Node dispatch = std::exchange(at_, newNode());
  const Node end = newNode();
  frame().breaks.push_back(end);
  frame().switches.emplace_back();
  statement(node.children.back());
  moveTo(end);
  const Switch labels = std::move(frame().switches.back());
  frame().switches.pop_back();
  frame().breaks.pop_back();

  at_ = dispatch;
  line_ = line;
  for (const auto& [label, target] : labels.cases) {
    const bool isRange = label->children.size() == 3;
    const Polynomial low = value(label->children[0]);
    const Polynomial high = isRange ? value(label->children[1]) : low;
    const Node fromLow = newNode();
    const Node other = newNode();
    compare(">=", subject - low, fromLow, other);
    at_ = fromLow;
    compare("<=", subject - high, target, other);
    at_ = other;
  }
  moveTo(labels.otherwise.value_or(end));
  at_ = end;
}

void Translator::caseLabel(const Syntax& node) {
  moveTo(newNode());
  if (node.is("DefaultStmt"))
    frame().switches.back().otherwise = at_;
  else
    frame().switches.back().cases.emplace_back(&node, at_);
  statement(node.children.back());
}

void Translator::goTo(const std::string& label) {
  if (frame().labelsPassed.contains(label))
    countIteration();
  jump(frame().labels.at(label));
}

void Translator::goToAnyLabel() {
  const Node here = at_;
  auto labels = mapped(frame().labels, [](const auto& entry) { return std::pair(entry.second, entry.first); });
  std::ranges::sort(labels);
  for (const auto& label : labels) {
    goTo(label.second);
    at_ = here;
  }
}

} // namespace phasebound::frontend::c
