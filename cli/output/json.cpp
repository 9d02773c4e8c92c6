#include "cli/output/json.hpp"

#include "driver/answers/explanation.hpp"
#include "driver/answers/formula.hpp"
#include "driver/answers/relative.hpp"
#include "driver/answers/witness.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {
namespace {

using Json = nlohmann::ordered_json;

template <class Answer>
Json header(const Answer& answer) {
  Json json{{"schema", "phasebound.result/1"}, {"status", answer.status()}, {"variables", answer.variables}};
  if (!answer.assumptions.empty())
    json["assumptions"] = answer.assumptions;
  if (!answer.warnings.empty())
    json["warnings"] = answer.warnings;
  return json;
}

std::string textOf(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

/// A JSON number where every reader keeps it exactly, and else a string.
Json numberOf(const Rational& value) {
  constexpr std::size_t exactBits = 53;
  const auto whole = value.toInt();
  return whole && value.bits() <= exactBits ? Json(*whole) : Json(value.toString());
}

Json assignmentOf(const Names& names, const Point& values) {
  Json object = Json::object();
  for (std::size_t i = 0; i < names.size(); ++i)
    object[names[i]] = numberOf(values[i]);
  return object;
}

Json divergenceOf(const Divergence& divergence, const Names& variables, const std::shared_ptr<const Witness>& witness) {
  Json json{{"inputs", assignmentOf(variables, divergence.inputs)}, {"lines", divergence.lines}};
  if (witness && witness->cycle) {
    const WitnessWords words(*witness);
    json["path"] = words.path;
    json["set"] = words.recurrentSet;
  }
  return json;
}

Json lowerOf(const Witness& witness, const Names& variables) {
  const WitnessWords words(witness);
  Json json{{"kind", words.kind}};
  if (witness.kind == Witness::Kind::polynomial)
    json.update({{"degree", witness.degree()}, {"complexity", words.complexity}});
  if (witness.cycle)
    return json;
  json.update({{"parameter", words.parameter}, {"cost", words.cost}, {"inputs", Json::object()}});
  for (std::size_t i = 0; i < variables.size(); ++i)
    json["inputs"][variables[i]] = words.inputs[i];
  if (!witness.contents.empty())
    json["contents"] = witness.contents;
  if (!witness.family.power)
    json["from"] = numberOf(witness.family.first);
  return json;
}

void addCertification(Json& json, const std::optional<Certification>& certification) {
  if (!certification)
    return;
  json["certificate"] = {{"covers", certification->covers}, {"gaps", certification->gaps}};
  if (!certification->path.empty())
    json["certificate"]["path"] = certification->path;
}

Json derivationOf(const upperbound::Derivation& derivation) {
  return {{"technique", derivation.technique},
          {"procedure", derivation.procedure},
          {"lines", derivation.lines()},
          {"bound", derivation.bound},
          {"functions", mapped(derivation.functions,
                               [](const auto& f) { return Json{{"location", f.location}, {"text", f.text}}; })},
          {"counted", mapped(derivation.counted,
                             [](const auto& c) {
                               return Json{{"location", c.location},
                                           {"lines", c.lines},
                                           {"condition", c.condition},
                                           {"weight", numberOf(c.weight)}};
                             })},
          {"increases",
           mapped(derivation.increases, [](const auto& i) { return Json{{"lines", i.lines}, {"amount", i.amount}}; })},
          {"size_techniques", derivation.sizeTechniques}};
}

Json derivationsOf(const upperbound::Analysis& analysis, const CostAnswer& answer) {
  std::vector<upperbound::Derivation> derivations = analysis.solution.derivations;
  if (analysis.partner)
    append(derivations, analysis.partner->solution.derivations);
  const std::vector<Reason> reasons = reasonsOf(analysis, !answer.function.empty());
  return mapped(indices(reasons.size()), [&](std::size_t i) {
    Json json = derivationOf(derivations[i]);
    json["subject"] = reasons[i].subject;
    return json;
  });
}

Json treeOf(const driver::Formula& formula) {
  if (formula.kind == driver::Formula::Kind::number)
    return {{"kind", formula.kindName()}, {"value", numberOf(Rational::parse(formula.text).value_or(0))}};
  if (formula.kind == driver::Formula::Kind::variable)
    return {{"kind", formula.kindName()}, {"name", formula.text}};
  return {{"kind", formula.kindName()}, {"operands", mapped(formula.operands, treeOf)}};
}

Json boundOf(const upperbound::Bound& bound, const Names& variables) {
  const auto degree = bound.growth().polynomialDegree();
  const std::string text = toString(bound, variables);
  Json json{{"text", text}, {"complexity", bound.growth().toString()}, {"degree", degree ? Json(*degree) : Json()}};
  try {
    json["tree"] = treeOf(parseFormulaTree("the bound", text, variables));
  } catch (const InputError&) {
    return json; // The text nests more deeply than a reader goes.
  }
  return json;
}

Json relativeOf(const RelativeBound& relative) {
  Json json{{"bound", boundOf(relative.bound, relative.names())}};
  json["symbols"] = mapped(relative.symbols, [](const Symbol& symbol) {
    return Json{{"name", symbol.name}, {"kind", kindName(symbol.kind)}, {"file", symbol.file},
                {"line", symbol.line}, {"function", symbol.function},   {"reason", symbol.reason}};
  });
  if (!relative.brief.empty())
    json["brief"] = relative.brief;
  return json;
}

Json stepOf(const PathStep& step) {
  Json json{{"amount", step.amount}};
  for (const auto& [key, text] : {std::pair("function", step.function), {"times", step.times}, {"note", step.note}})
    if (!text.empty())
      json[key] = text;
  if (step.line != 0)
    json.update({{"file", step.file}, {"line", step.line}});
  return json;
}

Json costOf(const CostAnswer& answer) {
  const upperbound::Analysis& analysis = answer.analysis;
  Json json = header(answer);
  if (const auto& bound = analysis.solution.bound) {
    json["bound"] = boundOf(*bound, answer.variables);
  } else {
    json["unbounded"] = mapped(answer.obstacles(),
                               [](const auto& loop) { return Json{{"lines", loop.lines}, {"reason", loop.reason}}; });
  }
  if (const auto& verdict = answer.verdict) {
    json["verdict"] = verdict->name();
    json["claim"] = {{"text", verdict->claim}, {"reason", verdict->reason}};
    if (verdict->inputs)
      json["claim"]["inputs"] = assignmentOf(answer.variables, *verdict->inputs);
    if (verdict->cost)
      json["claim"]["cost"] = numberOf(*verdict->cost);
    if (!verdict->contents.empty())
      json["claim"]["contents"] = verdict->contents;
  }
  if (answer.mayGainFromEffort)
    json["more_effort_may_help"] = true;
  if (const auto& conditional = answer.conditional) {
    json["conditional"] = {{"condition", conditional->conditionText(answer.variables)},
                           {"bound", boundOf(*conditional->analysis.solution.bound, answer.variables)},
                           {"lines", conditional->lines}};
    if (const auto value = answer.conditionalValue())
      json["conditional"]["value"] = numberOf(*value);
    if (answer.explains)
      json["conditional"]["derivation"] = derivationsOf(conditional->analysis, answer);
  }
  if (const auto& relative = answer.relative) {
    json["variables"] =
        filtered(relative->namesAfter(answer.variables), [](const auto& name) { return !isSymbol(name); });
    json["relative"] = relativeOf(*relative);
    if (answer.relativeValue)
      json["relative"]["value"] = numberOf(*answer.relativeValue);
  }
  if (!answer.deepestPath.empty())
    json["deepest_path"] = mapped(answer.deepestPath, stepOf);
  for (const auto& [centre, bound] : answer.centres)
    json["centres"][centre] = bound ? boundOf(*bound, answer.variables) : Json();
  if (answer.held)
    json["held"] = boundOf(*answer.held, answer.variables);
  if (!answer.uncounted.empty())
    json["uncounted"] = answer.uncounted;
  addCertification(json, answer.certification);
  if (answer.options)
    json["options"] = *answer.options;
  json["solver"] = answer.solver;
  if (!answer.solverArguments.empty())
    json["solver_arguments"] = answer.solverArguments;
  if (!answer.function.empty())
    json["function"] = answer.function;
  if (!answer.entry.empty())
    json["entry"] = answer.entry;
  if (analysis.divergence)
    json["divergence"] = divergenceOf(*analysis.divergence, answer.variables, answer.witness);
  if (analysis.divergence || answer.witness)
    json["lower"] = analysis.divergence ? Json{{"kind", "infinite"}} : lowerOf(*answer.witness, answer.variables);
  for (const char* key : {"divergence", "lower"})
    if (json.contains(key) && answer.solver != "builtin")
      json[key]["solver"] = "builtin";
  if (answer.at)
    json["at"] = assignmentOf(answer.variables, *answer.at);
  for (const auto& [name, value] : answer.furtherValues)
    json["at"][name] = numberOf(value);
  if (const auto value = answer.value())
    json["value"] = numberOf(*value);
  if (const auto& run = answer.run)
    json["simulation"] = {{"cost", numberOf(run->cost)},       {"runs", answer.runCount},
                          {"exhaustive", answer.isExhaustive}, {"finished", answer.isSearched},
                          {"cut_off", run->isCutOff},          {"over_approximation", answer.isRunOfModel}};
  if (answer.explains) {
    json["refinements"] = analysis.refinements;
    json["derivation"] = derivationsOf(analysis, answer);
    json["relations"] = equationsOf(analysis);
    json["phases"] = mapped(phasesOf(analysis), [](const Phase& phase) {
      return Json{{"loop", phase.loop}, {"relation", phase.relation}, {"condition", phase.condition}};
    });
  }
  for (const SourceLoop& loop :
       answer.explains || !answer.function.empty() ? answer.sourceLoops : std::vector<SourceLoop>()) {
    json["loops"].push_back(
        {{"line", loop.line}, {"bound", loop.bound ? boundOf(*loop.bound, answer.variables) : Json()}});
    if (loop.relative)
      json["loops"].back()["relative"] = loop.relative->text();
  }
  return json;
}

} // namespace

std::string jsonReport(const CostAnswer& answer) {
  return textOf(costOf(answer));
}

std::string jsonReport(const std::vector<CostAnswer>& answers) {
  const bool areEntries = !answers.empty() && !answers[0].entry.empty();
  Json json = areEntries ? costOf(answers[0]) : header(CostAnswer());
  json[areEntries ? "entries" : "functions"] = mapped(answers, costOf);
  return textOf(json);
}

std::string jsonReport(const TerminationAnswer& answer) {
  const termination::Verdict& verdict = answer.verdict;
  Json json = header(answer);
  addCertification(json, answer.certification);
  json["refinements"] = verdict.refinements;
  json["proof"] = mapped(verdict.arguments, [](const termination::Argument& argument) {
    const auto functions =
        mapped(argument.functions, [](const auto& f) { return Json{{"location", f.first}, {"texts", f.second}}; });
    return Json{{"technique", argument.technique}, {"lines", argument.lines}, {"functions", functions}};
  });
  json["remaining"] = mapped(verdict.remaining, [](const termination::OpenEdge& edge) {
    return Json{{"source", edge.source}, {"target", edge.target}, {"lines", edge.lines}, {"guard", edge.guard}};
  });
  if (verdict.divergence)
    json["divergence"] = divergenceOf(*verdict.divergence, answer.variables, answer.witness);
  return textOf(json);
}

std::string jsonReport(const InvariantsAnswer& answer) {
  const TransitionSystem& system = answer.system;
  Json json = header(answer);
  json["invariants"] = json["assertions"] = Json::array();
  for (std::size_t i = 0; i < system.locations.size(); ++i) {
    const Location& location = system.locations[i];
    const std::vector<Conjunction>& cases = answer.report.invariants[i];
    json["invariants"].push_back({{"location", location.name},
                                  {"parameters", location.parameters},
                                  {"text", disjunctionText({cases.begin(), cases.end()}, location.parameters)}});
    for (std::size_t j = 0; j < location.assertions.size(); ++j)
      json["assertions"].push_back({{"location", location.name},
                                    {"proved", bool{answer.report.proved[i][j]}},
                                    {"text", disjunctionText(location.assertions[j], location.parameters)}});
  }
  return textOf(json);
}

} // namespace phasebound::cli
