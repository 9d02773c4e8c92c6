// What the user says of functions and of loops.
#include "driver/input/project.hpp"
#include "frontend/c/lowering/allocators.hpp"
#include "frontend/c/tree/call_graph.hpp"
#include "frontend/c/tree/library_functions.hpp"
#include "frontend/text/infix_parser.hpp"
#include "frontend/text/scope.hpp"

namespace phasebound::driver {

std::pair<std::string, std::string> sidesOf(const Value& entry, const std::string& example) {
  const std::size_t colon = entry.text.rfind(':');
  if (colon == std::string::npos)
    entry.fail("expected two parts and a colon, as in '" + example + "'");
  return {split(entry.text.substr(0, colon), '\n')[0], split(entry.text.substr(colon + 1), '\n')[0]};
}

c::Expression expressionOf(const Value& entry, const std::string& text) {
  try {
    const Source source("", text);
    Scope scope(source, {.allowsFractions = true, .hasWildcard = false});
    const Polynomial value = scope.polynomial(InfixParser(source, InfixParser::Dialect::places).wholeExpression());
    return {value, scope.names(), text};
  } catch (const InputError& error) {
    entry.fail(error.cause());
  }
}

namespace {

/// What stands inside a symbol, such as `f` in `calls(f)`. Any other text stays as it is.
std::string subjectIn(const std::string& text) {
  return isSymbol(text) ? text.substr(text.find('(') + 1, text.size() - text.find('(') - 2) : text;
}

/// The function and its parameters. `call` is as in `send(data, n)`, or only the name.
std::pair<std::string, Names> signatureOf(const std::string& call, const Value& entry, const Project& project) {
  const std::size_t open = call.find('(');
  const std::string name = split(call.substr(0, open), '\n')[0];
  if (name.empty() || (open != std::string::npos && !call.ends_with(')')))
    entry.fail("expected a function and its parameters, as in 'send(data, n)'");
  Names parameters = open == std::string::npos ? Names() : split(call.substr(open + 1, call.size() - open - 2), ',');
  if (const c::Syntax* definition = project.unit->function(name); definition != nullptr && open == std::string::npos)
    for (const c::Syntax& child : definition->children)
      if (child.is(c::Construct::parameter))
        parameters.push_back(child.name);
  const Names alike =
      filtered(project.functions(), [&](const std::string& each) { return each.starts_with(name + "@"); });
  if (project.unit->function(name) == nullptr && !alike.empty())
    entry.fail("several files define '" + name + "'. Choose one of " + joined(alike, ", "));
  return {name, std::move(parameters)};
}

/// It may name the parameters, and their lengths.
void requireAmount(const c::Expression& amount, const std::string& call, const Names& parameters, const Value& entry) {
  for (const std::string& name : amount.names)
    if (!any(parameters, [&](const std::string& each) { return name == each || name == "length(" + each + ")"; }))
      entry.fail("'" + name + "' is no parameter in '" + call + "'" + suggestion(name, parameters));
}

void requireNoNegativeTerm(const c::Expression& amount, const std::string& what, const Value& entry) {
  if (any(amount.value.terms(), [](const auto& term) { return term.second < 0; }))
    entry.fail(what + " has no negative term");
}

Rational countIn(const std::string& text, const Value& entry) {
  const Polynomial value = expressionOf(entry, text).value;
  if (!value.isConstant() || !value.constant().isInteger() || value.constant() < 0 || !value.constant().toInt())
    entry.fail("'" + text + "' is not a whole number from 0 on");
  return value.constant();
}

void addCost(const Value& entry, const Project& project, c::Knowledge& knowledge) {
  const auto [call, text] = sidesOf(entry, "send(data, n): 2*n + 1");
  const auto [name, parameters] = signatureOf(subjectIn(call), entry, project);
  const c::Expression cost = expressionOf(entry, text);
  if (project.unit->function(name) == nullptr)
    requireAmount(cost, call, parameters, entry);
  requireNoNegativeTerm(cost, "a cost", entry);
  knowledge.contracts[name].cost = cost;
  knowledge.contracts[name].parameters = parameters;
}

void addChanges(const Value& entry, const Project& project, c::Knowledge& knowledge) {
  const auto [call, text] = sidesOf(entry, "fill(data, n): data");
  if (const std::string name = split(call, '(')[0]; project.unit->function(name) != nullptr)
    entry.fail("'" + name + "' has a body, which tells what it does");
  const auto [function, parameters] = signatureOf(call, entry, project);
  c::Contract* contract = &knowledge.contracts[function];
  auto& [positions, globals] = contract->changes ? *contract->changes : contract->changes.emplace();
  for (const std::string& name : split(text, ',')) {
    if (const auto position = positionOf(parameters, name))
      positions.push_back(*position);
    else if (name != "nothing")
      globals.push_back(name);
    contract->changesText += (contract->changesText.empty() ? (name == "nothing" ? "" : "only ") : " and ") + name;
  }
}

void addLimit(const Value& entry, const Project& project, c::Knowledge& knowledge) {
  const auto [subject, text] = sidesOf(entry, "parse.c:41: 100");
  const std::string place = subjectIn(subject);
  const std::size_t colon = place.rfind(':');
  std::string file = colon == std::string::npos ? "" : place.substr(0, colon);
  const std::string callee = file.find('@') != std::string::npos && project.unit->function(file) == nullptr &&
                                     c::isKnownToLibrary(split(file, '@')[0])
                                 ? split(file, '@')[0]
                                 : "";
  file.erase(0, callee.empty() ? 0 : callee.size() + 1);
  std::set<std::pair<std::size_t, std::size_t>> found;
  for (const std::string& function : project.functions()) {
    const std::size_t own = project.unit->function(function)->file;
    if (!file.empty() && file != function && !("/" + project.sources[own].name()).ends_with("/" + file) &&
        subjectIn(symbolName(Symbol::Kind::loop, project.labels[own])) != file)
      continue;
    for (const std::size_t line : project.linesWithLoops(function))
      if (std::to_string(line) == place.substr(colon + 1))
        found.emplace(own, line);
  }
  if (found.size() != 1)
    entry.fail(found.empty() ? "no loop begins at '" + place + "'" : "several files have a loop at '" + place + "'");
  if (callee.empty())
    knowledge.firstLoops.erase(*found.begin());
  (callee.empty() ? knowledge.loopLimits[*found.begin()] : knowledge.workLimits[{*found.begin(), callee}]) =
      expressionOf(entry, text);
}

void addCallLimit(const Value& entry, const Project& project, c::Knowledge& knowledge) {
  const auto [subject, text] = sidesOf(entry, "parse_value: 1000");
  const std::string name = subjectIn(subject);
  if (project.unit->function(name) == nullptr)
    entry.fail("no file defines '" + name + "'" + suggestion(name, project.functions()));
  const bool isDepth = subject.starts_with("depth(");
  const c::Expression limit = expressionOf(entry, text);
  if (!isDepth)
    knowledge.contracts[name].calls = limit;
  // No more calls are active than are made.
  if (isDepth || limit.value.isConstant())
    knowledge.depthLimits[name] = isDepth ? countIn(text, entry) : limit.value.constant().floor();
}

void addAllocator(const Value& entry, const Project& project, c::Knowledge& knowledge) {
  constexpr std::string_view frees = "frees ";
  const auto [call, text] = sidesOf(entry, "pool_alloc(pool, n): n");
  const auto [name, parameters] = signatureOf(call, entry, project);
  c::Allocator& allocator = knowledge.allocators[name] = {parameters};
  Names words;
  for (const std::string& part : split(text, ',')) {
    if (part.starts_with(frees) ? allocator.freed.has_value() : allocator.bytes.has_value())
      entry.fail("an allocator requests one block and frees one at most, as in 'grow(p, n): n, frees p'");
    words.push_back(part.starts_with(frees) ? part : "requests " + part + " bytes");
    if (!part.starts_with(frees)) {
      allocator.bytes = expressionOf(entry, part);
      requireAmount(*allocator.bytes, call, parameters, entry);
      requireNoNegativeTerm(*allocator.bytes, "a size", entry);
      continue;
    }
    const std::string block = split(part.substr(frees.size()), '\n')[0];
    allocator.freed = positionOf(parameters, block);
    if (!allocator.freed)
      entry.fail("'" + block + "' is no parameter in '" + call + "'" + suggestion(block, parameters));
  }
  allocator.statement = "as given, " + name + "(" + joined(parameters, ", ") + ") " + joined(words, " and ");
}

void addFrame(const Value& entry, const Project& project, c::Frames& frames) {
  const auto [subject, text] = sidesOf(entry, "memcpy: 16");
  c::Frame& frame = frames.byFunction[signatureOf(subjectIn(subject), entry, project).first];
  frame.bytes = countIn(text, entry).toInt().value();
  frame.origin = c::Frame::Origin::stated;
  frame.redZone = 0;
}

} // namespace

c::Knowledge knowledgeOf(const Project& project, const Question& question) {
  const auto allows = [&](const char* name) { return contains(question.memoryAssumptions, name); };
  c::Knowledge knowledge{{.separate = allows("separate"),
                          .types = allows("types"),
                          .strings = allows("strings"),
                          .lists = allows("lists")}};
  knowledge.files = std::make_shared<const std::vector<std::pair<std::string, std::string>>>(
      mapped(indices(project.sources.size()),
             [&](std::size_t i) { return std::pair(project.sources[i].name(), project.labels[i]); }));
  // An option beats a comment.
  for (const auto& [loop, limit] : project.loopLimits) {
    knowledge.loopLimits[loop] = expressionOf(limit, limit.text);
    knowledge.firstLoops.insert(loop);
  }
  for (const auto* entries : {&project.callLimits, &question.callLimits})
    for (const Value& entry : *entries)
      addCallLimit(entry, project, knowledge);
  for (const auto* entries : {&project.functionCosts, &question.functionCosts})
    for (const Value& entry : *entries)
      addCost(entry, project, knowledge);
  for (const Value& entry : question.functionChanges)
    addChanges(entry, project, knowledge);
  for (const Value& entry : question.loopLimits)
    addLimit(entry, project, knowledge);
  for (const Value& entry : question.allocators)
    addAllocator(entry, project, knowledge);
  c::Frames frames = costModelOf(question).kind == CostKind::stack ? reportedFramesOf(project, question) : c::Frames();
  for (const Value& entry : question.stackFrames)
    addFrame(entry, project, frames);
  knowledge.frames = std::make_shared<const c::Frames>(std::move(frames));
  return knowledge;
}

Names unusedStatementsIn(const Project& project, const c::Knowledge& knowledge) {
  std::set<std::string> called;
  Names subjects = mapped(knowledge.contracts, [](const auto& each) { return each.first; });
  append(subjects, mapped(knowledge.allocators, [](const auto& each) { return each.first; }));
  if (!subjects.empty())
    project.unit->root().forEach([&](const c::Syntax& node) {
      if (node.is(c::Construct::functionName))
        called.insert({project.unit->calleeOf(node), node.name, c::plainName(node.id)});
      if (node.is(c::Construct::call) && knowledge.allocators.contains(c::pointerNameOf(node)))
        called.insert(c::pointerNameOf(node));
    });
  Names warnings;
  for (const std::string& name : subjects)
    if (!called.contains(name))
      warnings.push_back("the statement about '" + name + "' is not used, since nothing calls it" +
                         suggestion(name, {called.begin(), called.end()}));
  return warnings;
}

} // namespace phasebound::driver
