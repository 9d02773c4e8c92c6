#include "driver/input/input.hpp"

#include "cfr/hints.hpp"
#include "core/polyhedra/linearizer.hpp"
#include "crs/flattening.hpp"
#include "crs/formats/ces_reader.hpp"
#include "crs/formats/json.hpp"
#include "crs/peak.hpp"
#include "driver/input/names.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/graph/relevance.hpp"
#include "frontend/c/graph/results.hpp"
#include "frontend/c/limits.hpp"
#include "frontend/c/model.hpp"
#include "frontend/c/tree/call_graph.hpp"
#include "frontend/formats/formats.hpp"
#include "frontend/listing.hpp"
#include "frontend/symbol.hpp"
#include "frontend/text/scope.hpp"
#include "frontend/transform/costs.hpp"
#include "frontend/transform/entry.hpp"
#include "frontend/transform/peak.hpp"

namespace phasebound::driver {
namespace {

/// Errors in a YAML value point into the YAML file, and those in a flag into the flag's text.
std::vector<Guard> formulaIn(const Value& value, const std::string& text, const Names& names) {
  try {
    return parseFormula(value.place.file, text, names);
  } catch (const InputError& error) {
    if (value.place.line == 0)
      throw;
    value.fail(error.cause());
  }
}

std::vector<Location*> locationsNamed(TransitionSystem& system, const std::string& name, const Value& where) {
  std::vector<Location*> found;
  for (Location& location : system.locations)
    if (location.name == name || location.origin == name)
      found.push_back(&location);
  if (found.empty())
    where.fail("'" + name + "' is no location of the program" +
               suggestion(name, mapped(system.locations, &Location::name)));
  return found;
}

void addProperties(TransitionSystem& system, const Value& entry) {
  const std::size_t colon = entry.text.rfind(':');
  if (colon == std::string::npos)
    entry.fail("expected a location and its properties, as in 'loop: x > 0, y < z'");
  for (Location* location : locationsNamed(system, split(entry.text.substr(0, colon), '\n')[0], entry)) {
    for (const std::string& text : split(entry.text.substr(colon + 1), ',')) {
      for (const Guard& property : formulaIn(entry, text, location->parameters)) {
        if (!property.isLinear())
          entry.fail("a property must be linear");
        appendNew(location->properties, property.linear());
      }
    }
  }
}

/// What no cost depends on is left out, unless the user is to see the system or has named its variables.
void setGraph(Input& input, c::FlowGraph graph, const Question& question) {
  input.relations.reset();
  if (auto found = c::systemWithResults(graph))
    input.relations = std::make_shared<const crs::CostRelations>(
        crs::relationsWithReturns(std::move(found->system), found->outputs, found->isReturn));
  const bool keepsAll = question.task == Task::refine || question.task == Task::invariants ||
                        !question.userProperties.empty() || !question.invariantHints.empty() ||
                        !question.rankingHints.empty();
  input.system = systemOf(keepsAll ? graph : sliced(std::move(graph)));
  if (question.explains && !question.namesLocations())
    input.system = withNamesOfSource(std::move(input.system), input.model->code());
}

void translate(Input& input, const c::Program& program, const c::CostModel& cost, const Question& question) {
  input.model = std::make_shared<const c::Model>(program.unit(), input.function, cost, question.integers,
                                                 input.knowledge ? *input.knowledge : c::Knowledge(),
                                                 input.detail ? *input.detail : c::Detail());
  const c::Model& model = *input.model;
  // Another solver would take the range of a type for a bound.
  const bool isWritten = question.task == Task::refine || question.task == Task::exportRelations;
  setGraph(input, model.graph(isWritten ? c::Limits::exact : c::Limits::narrow), question);
  input.assumptions.assign(model.assumptions().begin(), model.assumptions().end());
  append(input.assumptions, input.project ? input.project->assumptions : Names());
  input.warnings = input.project ? input.project->warnings() : Names();
  append(input.warnings, input.refutations);
  append(input.warnings, textsOf(model.obstacles()));
  if (!model.mayWrap())
    append(input.warnings, textsOf(model.remarksOn(model.wraps())));
  input.loopLines.assign(model.plain().loopLines.begin(), model.plain().loopLines.end());
  // A loop of a callee may also run inside a summary, where it is not counted.
  if (!model.code().summarised.empty())
    std::erase_if(input.loopLines, [own = c::landmarksOf(program.unit(), input.function)](std::size_t line) {
      return !any(own, [&](const c::Landmark& loop) { return loop.callee.empty() && loop.line == line; });
    });
  input.isExact = false;
}

crs::CostRelations relationsOf(Input& input, const Question& question) {
  if (input.format != "ces")
    return crs::readRelationsJson(input.source);
  const auto& centre = question.costCentre;
  crs::Entries entries = crs::readEntries(input.source, centre ? centre->text : "");
  if (centre && !contains(entries.centres, centre->text))
    centre->fail("'" + centre->text + "' is no cost centre of the file" + suggestion(centre->text, entries.centres));
  input.centres = centre ? Names() : entries.centres;
  for (const auto& [name, relation] : entries.all)
    if (name == input.entry)
      entries.relations.entry = relation;
  return std::move(entries.relations);
}

Names entriesOf(const Source& source, const Question& question) {
  const std::string& text = source.text();
  if (text.find("entry") == text.rfind("entry"))
    return {};
  Names names = mapped(crs::readEntries(source).all, [](const auto& entry) { return entry.first; });
  const auto& name = question.function;
  if (name && names.size() > 1 && !contains(names, name->text))
    name->fail("'" + name->text + "' is no entry of the file" + suggestion(name->text, names));
  return names.size() == 1 ? Names() : name ? Names{name->text} : names;
}

void takePeakAsCost(Input& input) {
  if (input.relations)
    input.relations = std::make_shared<const crs::CostRelations>(crs::withPeakAsCost(*input.relations));
  input.system = input.relations ? crs::flattened(*input.relations) : withPeakAsCost(input.system);
  input.isExact = false;
  input.hasLevel = true;
}

void read(Input& input, const Question& question) {
  const Source& source = input.source;
  if (const c::CostModel cost = costModelOf(question); cost.countsFrames() || cost.countsHeap())
    throw InputError("the cost '" + costName(cost.kind) +
                         "' is for C. Here --peak bounds what negative costs give back",
                     {source.name()});
  input.hasOwnLines = input.format != "json";
  input.isRelations = input.format == "ces" || (input.format == "json" && crs::holdsRelations(source));
  input.isExact = !input.isRelations;
  if (input.isRelations) {
    input.relations = std::make_shared<const crs::CostRelations>(relationsOf(input, question));
    input.system = crs::flattened(*input.relations);
  } else {
    input.system = formatNamed(input.format).read(source);
  }
  std::vector<std::size_t> inexact;
  for (const Edge& edge : input.system.edges)
    if (!edge.isExact && maybeSatisfiable(edge.guard, edge.variableCount()))
      append(inexact, edge.lines.empty() ? std::vector<std::size_t>{0} : edge.lines);
  sortUnique(inexact);
  if (!inexact.empty()) {
    input.isExact = false;
    input.warnings.push_back(
        (inexact[0] == 0 ? "some edges" : linesToString(inexact)) +
        ": a power, a quantifier or a division by 0 is over-approximated, so there are more runs than the input has");
  }
  if (const auto& name = question.costVariable) {
    if (input.isRelations)
      name->fail("cost relations state their own costs");
    try {
      input.system = withCostVariable(std::move(input.system), name->text);
    } catch (const InputError& error) {
      name->fail(error.cause());
    }
  }
  std::vector<Edge> equations = input.relations ? input.relations->equations : input.system.edges;
  const bool hasNegative = raiseNegativeCosts(equations);
  if (hasNegative && asksForPeak(question))
    return takePeakAsCost(input);
  // A converter keeps what the input says, and the other two commands are about no cost.
  if (question.task == Task::refine ? !question.refinement.schemes.any()
                                    : question.task == Task::terminate || question.task == Task::invariants)
    return;
  if (input.relations)
    (void)raiseNegativeCosts(input.system.edges);
  else
    input.system.edges = std::move(equations);
  if (hasNegative)
    input.assumptions.emplace_back(negativeCostRule);
}

/// A hint that is not shown to hold is left out, with a warning.
void addHints(Input& input, const Question& question) {
  TransitionSystem& system = input.system;
  const auto forEachLocation = [&](const Value& entry, const auto& use) {
    const auto [name, text] = sidesOf(entry, "loop: x + y");
    for (const Location* location : locationsNamed(system, name, entry))
      use(LocationId(static_cast<std::size_t>(location - system.locations.data())), text);
  };
  std::vector<cfr::InvariantHint> invariants;
  Names texts;
  for (const Value& entry : question.invariantHints) {
    forEachLocation(entry, [&](LocationId location, const std::string& text) {
      const Names& names = system.locations[location].parameters;
      const std::vector<Guard> cases = formulaIn(entry, text, names);
      if (cases.size() != 1)
        entry.fail("an invariant is a conjunction, without || and !=");
      for (const Constraint& constraint : cases[0].constraints()) {
        invariants.push_back({location, constraint});
        texts.push_back(constraint.toString(names) + " at " + system.locations[location].name);
      }
    });
  }
  for (const std::size_t failed :
       invariants.empty() ? std::vector<std::size_t>() : cfr::addInvariantHints(system, invariants))
    appendNew(input.warnings, "the hint " + texts[failed] + " is not used, since it was not shown to hold");
  for (const Value& entry : question.rankingHints) {
    std::vector<LocationId> heads;
    forEachLocation(entry, [&](LocationId location, const std::string&) { heads.push_back(location); });
    const c::Expression rank = expressionOf(entry, sidesOf(entry, "loop: x + y").second);
    for (const LocationId head : heads) {
      const Names parameters = system.locations[head].parameters;
      const auto positions = mapped(rank.names, [&](const std::string& name) {
        if (!contains(parameters, name))
          entry.fail("'" + name + "' is no variable here" + suggestion(name, parameters));
        return positionOf(parameters, name).value_or(0);
      });
      if (const std::string flaw = cfr::addRankingHint(system, head, rank.value.renamed(positions)); !flaw.empty())
        appendNew(input.warnings, "the hint '" + entry.text + "' is not used, since " + flaw);
    }
  }
}

void annotate(Input& input, const Question& question) {
  TransitionSystem& system = input.system;
  for (const Value& entry : question.userProperties)
    addProperties(system, entry);
  for (const Value& name : question.locations)
    (void)locationsNamed(system, name.text, name);
  if (!contains(question.refinement.evaluation.heuristics, cfr::Heuristic::user))
    for (Location& location : system.locations)
      location.properties.clear();
  if (const auto& assumption = question.assumption) {
    input.precondition = formulaIn(*assumption, assumption->text, system.inputs());
    system = assuming(std::move(system), input.precondition);
  }
  if (question.task == Task::analyse || question.task == Task::terminate)
    addHints(input, question);
}

/// Without `project`, the source is a program of its own.
File fileOf(Source source, const std::shared_ptr<const Project>& project, const Question& question) {
  File file{.source = std::move(source)};
  file.format = project ? "c" : question.from ? *question.from : detectFormat(file.source);
  if (question.costCentre && file.format != "ces")
    question.costCentre->fail("only cost relations in Prolog's syntax have cost centres");
  if (file.format == "ces")
    file.entries = entriesOf(file.source, question);
  if (file.format != "c")
    return file;
  file.project = project ? project : std::make_shared<const Project>(projectOf(file.source, question));
  file.knowledge = std::make_shared<const c::Knowledge>(knowledgeOf(*file.project, question));
  Names warnings = unusedStatementsIn(*file.project, *file.knowledge);
  append(warnings, gapsIn(*file.knowledge->frames, *file.project));
  if (!warnings.empty()) {
    Project warned = *file.project;
    append(warned.buildWarnings, warnings);
    file.project = std::make_shared<const Project>(std::move(warned));
  }
  file.program.emplace(file.project->unit);
  file.functions = functionsOf(*file.project, question);
  if (file.functions.empty())
    file.source.fail(0, "the file defines no function");
  return file;
}

} // namespace

File open(const Question& question) {
  const Stage stage("reading");
  if (!question.project && question.files.size() <= 1)
    return opened(Source::fromFile(question.files.at(0)), question);
  const auto project = std::make_shared<const Project>(projectOf(question));
  return fileOf(project->sources.at(0), project, question);
}

File opened(Source source, const Question& question) {
  return fileOf(std::move(source), nullptr, question);
}

File withoutRefutedLimits(File file, const std::string& function, const Question& question) {
  if (!file.project || !file.knowledge || file.knowledge->loopLimits.empty() || file.limitsCheckedFor == function)
    return file;
  c::Knowledge knowledge = *file.knowledge;
  // Once one is gone, runs get to the next.
  for (bool hasDropped = true; std::exchange(hasDropped, false);) {
    for (const c::LoopKey& loop : c::refutedLimits(*file.project->unit, function, question.integers, knowledge)) {
      file.refutations.push_back(file.project->sources[loop.first].name() + ":" + std::to_string(loop.second) +
                                 ": the limit " + knowledge.loopLimits.at(loop).text +
                                 " is not used, since this loop iterates more often");
      knowledge.loopLimits.erase(loop);
      knowledge.summaries = c::Knowledge().summaries;
      hasDropped = true;
    }
  }
  file.knowledge = std::make_shared<const c::Knowledge>(std::move(knowledge));
  file.limitsCheckedFor = function;
  return file;
}

Input inputOf(const File& file, const std::string& function, const Question& question) {
  const Stage stage("transition system");
  Input input{withoutRefutedLimits(file, function, question)};
  if (file.project)
    input.source = file.project->sourceOf(function);
  (file.program ? input.function : input.entry) = function;
  if (!file.program)
    read(input, question);
  else
    translate(input, *file.program, costModelOf(question), question);
  annotate(input, question);
  inspect("transition system", input.system);
  return input;
}

std::string onlyNameOf(const File& file) {
  if (file.functions.size() > 1)
    throw InputError("choose a function with --function: " + joined(file.functions, ", "), {file.source.name()});
  const Names& names = file.program ? file.functions : file.entries;
  return names.empty() ? "" : names[0];
}

Input onlyInputOf(const File& file, const Question& question) {
  return inputOf(file, onlyNameOf(file), question);
}

Input withCost(const Input& input, const c::CostModel& cost, const Question& question) {
  Input result = input;
  if (input.model)
    result.detail = std::make_shared<const c::Detail>(input.model->sameInputs());
  if (input.program)
    translate(result, *input.program, cost, question);
  annotate(result, question);
  return result;
}

Input withGraph(const Input& input, c::FlowGraph graph, const Question& question) {
  Input result = input;
  setGraph(result, std::move(graph), question);
  annotate(result, question);
  return result;
}

bool Input::admits(const Point& point) const {
  return any(precondition, [&](const Guard& guard) { return guard.holdsAt(point); });
}

bool followsOutcomes(const Input& input, const Question& question) {
  return input.relations && !question.namesLocations();
}

void requireProgram(const Input& input, const std::string& command) {
  if (input.isRelations)
    input.source.fail(0, "'" + command + "' needs a transition system, and these are cost relations");
}

Point valuesOf(const std::vector<Value>& at, const Names& names, Names& warnings) {
  Point point(names.size());
  Names missing = names;
  for (const Value& item : at) {
    const Names sides = split(item.text, '=');
    const auto value = sides.size() == 2 ? Rational::parse(sides[1]) : std::nullopt;
    if (!value || !value->isInteger())
      item.fail("expected a name and an integer, as in x=3, but found '" + item.text + "'");
    const auto position = positionOf(names, sides[0]);
    if (!position)
      item.fail("'" + sides[0] + "' is no input of the program" + suggestion(sides[0], names));
    if (std::erase(missing, sides[0]) == 0)
      item.fail("'" + sides[0] + "' has two values");
    if (isSymbol(sides[0]) && *value < 0)
      item.fail("'" + sides[0] + "' is a count, and cannot be negative");
    point[*position] = *value;
  }
  if (!missing.empty())
    warnings.push_back("--at gives no value for " + joined(missing, ", ") + ", so 0 is taken");
  return point;
}

Point pointOf(const std::vector<Value>& at, const Input& input, Names& warnings) {
  return admitted(valuesOf(at, input.system.inputs(), warnings), input, warnings);
}

Point admitted(Point point, const Input& input, Names& warnings) {
  for (std::size_t i = 0; input.model && i < point.size(); ++i)
    if (const c::PlainGraph& plain = input.model->plain();
        plain.types[plain.graph.parameters[i]].wrapped(point[i]) != point[i])
      warnings.push_back("the type of '" + input.system.inputs()[i] + "' cannot hold " + point[i].toString() +
                         ", so no run has this input");
  if (!input.admits(point))
    throw InputError("this input does not satisfy the assumption, so the bound says nothing of it", {"--at"});
  return point;
}

} // namespace phasebound::driver
