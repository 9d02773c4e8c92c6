#include "driver/project/keys.hpp"

#include "core/support/digest.hpp"
#include "core/support/stages.hpp"
#include "core/support/wire.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/lowering/library.hpp"
#include "frontend/c/tree/digests.hpp"

namespace phasebound::driver {

/// Its place is only for errors, which are not cached.
template <class Fields>
void listFields(Fields& fields, Value& value) {
  fields.of(value.text);
}

namespace {

template <class... Parts>
std::string digestOfAll(Parts... parts) {
  Fields<WireWriter> fields;
  fields.each(parts...);
  return digestOf(fields.wire.bytes);
}

// Each of these two names every field, so a new one does not compile until it has been thought of here.

std::string digestOfOptions(const cfr::Options& options) {
  const auto& [schemes, evaluation, iterations, sccIterations, afterIterations, invariantsBefore, invariantsAfter,
               splitsPhases, locations, disabled] = options;
  const auto& [before, scc, after, automatic] = schemes;
  const auto& [heuristics, mostVersions, unfolds] = evaluation;
  return digestOfAll(before, scc, after, automatic, heuristics, mostVersions, unfolds, iterations, sccIterations,
                     afterIterations, invariantsBefore, invariantsAfter, splitsPhases, locations, disabled);
}

/// What says how files are read has its effect in their trees. What is left out beside that changes no whole answer.
std::string digestOfQuestion(const Question& question) {
  const auto& [task, files, from, project, clang, compiler, allowedCompilers, asksCompilers, function, cost,
               costVariable, assumption, integers, memoryAssumptions, functionCosts, functionChanges, loopLimits,
               refinement, userProperties, locations, ranking, solver, timeout, effort, jobs, rows, at, explains,
               isForReport, wantsCertificate, onlyCertified, runs, mostSteps, seed, replay, to, form, costAs,
               callLimits, isPeak, allocators, stackFrames, stackUsage, costCentre, claim, claims, invariantHints,
               rankingHints, cache, cacheMegabytes] = question;
  return digestOfAll(task, cost, costVariable, assumption, integers, memoryAssumptions, functionCosts, functionChanges,
                     loopLimits, digestOfOptions(refinement), userProperties, locations, ranking, effort, at, explains,
                     isForReport, wantsCertificate, onlyCertified, callLimits, isPeak, allocators, claim, claims,
                     invariantHints, rankingHints);
}

/// The type of a member or an element that a statement names is looked up anywhere in the program. So is the value of
/// a global variable, which the function itself need not name.
bool looksAnywhere(const Value& statement, const c::Unit& unit) {
  std::string text = statement.text.substr(statement.text.rfind(':') + 1);
  if (text.find_first_of(".>[") != std::string::npos)
    return true;
  std::ranges::replace_if(
      text, [](unsigned char each) { return ispunct(each) != 0 && each != '_' && each != '$'; }, ' ');
  std::ranges::replace(text, '\t', ' ');
  const Names words = split(text, ' ');
  return any(unit.globalKeys(), [&](const std::string& key) { return contains(words, unit.global(key)->name); });
}

} // namespace

bool AnswerKeys::canHave(const Question& question) {
  return question.task == Task::analyse && question.solver.name == "builtin" && !costModelOf(question).countsFrames() &&
         !Inspection::traces();
}

AnswerKeys::AnswerKeys(const Project& project, const FunctionPlan& plan, const Question& question,
                       const std::string& setting)
    : project_(project), plan_(plan), code_(plan.graph().components.members.size()),
      noted_(plan.graph().functions.size()) {
  const Stage stage("keys of the cache");
  const bool seesAll =
      any(std::array{&question.functionCosts, &question.loopLimits, &question.callLimits, &project.functionCosts,
                     &project.callLimits},
          [&](const auto* statements) {
            return any(*statements, [&](const Value& each) { return looksAnywhere(each, *project.unit); });
          });
  // The translation also asks for some functions by their names, where no call does.
  Names special = filtered(project.functions(), [](const std::string& name) {
    return name == "main" || name == "tick" || c::isKnownToLibrary(name);
  });
  shared_ = digestOfAll(setting, digestOfQuestion(question), c::digestOfFacts(*project.unit), special,
                        project.assumptions, project.functionCosts, project.callLimits, seesAll ? wholeProgram() : "");
  const c::CallGraph& graph = plan.graph();
  for (std::size_t i = code_.size(); i-- > 0;) {
    std::set<std::string> parts;
    for (const Node member : graph.components.members[i]) {
      parts.insert(ownDigestOf(graph.functions[member].name));
      for (const Node callee : graph.functions[member].callees)
        parts.insert(code_[graph.components.of[callee]]);
    }
    code_[i] = digestOfAll(parts);
  }
}

const std::string& AnswerKeys::wholeProgram() const {
  if (whole_.empty())
    whole_ = c::digestOfWhole(*project_.unit);
  return whole_;
}

std::string AnswerKeys::ownDigestOf(const std::string& function) const {
  const c::Syntax& tree = *project_.unit->function(function);
  std::size_t lastLine = tree.line;
  tree.forEach([&](const c::Syntax& node) { lastLine = std::max(lastLine, node.line); });
  const auto limits = filtered(project_.loopLimits, [&](const auto& limit) {
    return limit.first.first == tree.file && limit.first.second >= tree.line && limit.first.second <= lastLine;
  });
  // `main` starts from the initial values of all variables, and runs the constructors.
  const bool seesAll =
      function == "main" || any(limits, [&](const auto& limit) { return looksAnywhere(limit.second, *project_.unit); });
  return digestOfAll(c::digestOfFunction(*project_.unit, function), project_.sources[tree.file].name(),
                     project_.labels[tree.file], limits, seesAll ? wholeProgram() : "",
                     function == "main" ? project_.loopLimits : decltype(limits)());
}

std::string AnswerKeys::notedBelow(Node function) const {
  std::set<std::string> below;
  for (const Node callee : plan_.awaitedBy(function))
    below.insert(noted_[callee]);
  return digestOfAll(below);
}

void AnswerKeys::note(Node function, const ForCallers& known, bool hasNoBound) {
  noted_[function] = digestOfAll(plan_.graph().functions[function].name, known, hasNoBound, notedBelow(function));
}

std::string AnswerKeys::keyOf(Node function, bool isReported) const {
  const c::CallGraph& graph = plan_.graph();
  return digestOfAll(shared_, graph.functions[function].name, code_[graph.components.of[function]],
                     notedBelow(function), isReported, plan_.needsSummary(function));
}

} // namespace phasebound::driver
