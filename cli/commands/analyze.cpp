#include "phasebound/cli/commands/analyze.hpp"

#include "phasebound/cli/commands/write.hpp"
#include "phasebound/cli/output/json.hpp"
#include "phasebound/cli/output/text.hpp"
#include "phasebound/cli/report/program_report.hpp"
#include "phasebound/core/support/files.hpp"

namespace phasebound::cli {

namespace {

constexpr Work workForExhaustiveSearch = 50'000'000;

/// A share of the time that is left, so that what follows has the rest.
std::optional<double> shareOfTime(double share) {
  const auto left = Deadline::secondsLeft();
  return left ? std::optional(*left * share) : std::nullopt;
}

upperbound::Analysis analysed(const Input& input, const Settings& settings, Names& warnings) {
  const std::string& solver = settings.solver.name;
  if (solver == "builtin") {
    upperbound::Analysis analysis =
        upperbound::analyse(input.system, settings.refinement, {settings.ranking, settings.refinement.disabled});
    if (!input.isExact)
      analysis.divergence.reset();
    return analysis;
  }
  upperbound::Analysis analysis;
  {
    const Deadline half(shareOfTime(0.5));
    analysis = exportable(input, settings, warnings);
  }
  const auto bound = inTime([&] { return solveExternally(analysis.system, settings.solver); });
  const upperbound::LoopOutcome failure{.reason = solver + (bound ? " found none" : " was stopped at the time limit")};
  return {.solution = {bound.value_or(std::nullopt), {failure}},
          .system = analysis.system,
          .refinements = analysis.refinements,
          .timedOut = !bound};
}

void simulate(const Input& input, const Settings& settings, const Point& inputs, CostAnswer& answer) {
  const Interpreter interpreter(input.system);
  Run& worst = answer.run.emplace();
  Random random(settings.seed);
  (void)inTime([&] {
    for (; answer.runCount < settings.runs && !worst.isCutOff; ++answer.runCount) {
      const Run run = interpreter.randomRun(inputs, random, settings.mostSteps);
      worst = {std::max(worst.cost, run.cost), run.steps, run.isCutOff};
    }
    const auto highest = worst.isCutOff ? std::nullopt : attempt(workForExhaustiveSearch, [&] {
                                                           return interpreter.worstCost(inputs);
                                                         }).value_or(std::nullopt);
    worst.cost = std::max(worst.cost, highest.value_or(0));
    answer.isExhaustive = highest && all(input.system.edges, [](const Edge& edge) { return edge.auxiliaries.empty(); });
    return true;
  });
}

/// Each loop of a C function is bounded on its own, as the only thing that costs.
std::vector<SourceLoop> sourceLoopsOf(const Input& input, const Settings& settings) {
  return mapped(input.loopLines, [&](std::size_t line) {
    const auto bound = inTime([&] {
      const Input loop = withLoopCounted(input, line, settings);
      return upperbound::analyse(loop.system, settings.refinement, {settings.ranking, settings.refinement.disabled})
          .solution.bound;
    });
    return SourceLoop{line, bound.value_or(std::nullopt)};
  });
}

CostAnswer answerFor(const Input& input, const Settings& settings, Names& warnings) {
  const bool simulates = settings.command == "simulate";
  CostAnswer answer{.variables = input.system.inputs(),
                    .solver = settings.solver.name,
                    .explains = settings.explains,
                    .function = input.function,
                    .assumptions = input.assumptions};
  append(warnings, input.warnings);
  if (simulates)
    requireProgram(input, settings);
  if (settings.at || simulates)
    answer.at = pointOf(settings.at.value_or(std::vector<Value>()), input, warnings);
  {
    const Deadline share(shareOfTime(simulates || settings.report ? 0.5 : 1));
    answer.analysis = analysed(input, settings, warnings);
  }
  if (simulates && answer.at)
    simulate(input, settings, *answer.at, answer);
  if (const auto value = answer.value(); value && answer.run && answer.run->cost > *value)
    throw Fault("a run costs " + decimalText(answer.run->cost) + ", and the bound gives " + decimalText(*value) +
                ". The solver '" + answer.solver + "' is wrong");
  if (settings.explains || settings.report)
    answer.sourceLoops = sourceLoopsOf(input, settings);
  return answer;
}

/// Each function gets an equal share of the time that is left.
std::vector<CostAnswer> answersFor(const File& file, const Settings& settings, Names& warnings) {
  std::vector<CostAnswer> answers;
  for (const std::string& function : file.functions) {
    const Deadline share(shareOfTime(1.0 / static_cast<double>(file.functions.size() - answers.size())));
    answers.push_back(
        inTime([&] {
          return answerFor(inputOf(file, function, settings), settings, warnings);
        }).value_or(CostAnswer{.analysis = {.timedOut = true}, .solver = settings.solver.name, .function = function}));
  }
  return answers;
}

} // namespace

Outcome analyze(const Settings& settings, const Log& /*log*/) {
  requireAnswerFormat(settings);
  Outcome outcome;
  CostAnswer answer{.analysis = {.timedOut = true}, .solver = settings.solver.name};
  std::vector<CostAnswer> table;
  std::optional<Input> input;
  {
    const Deadline deadline(settings.timeout);
    const bool allowsTable =
        settings.command == "analyze" && !settings.at && !settings.report && settings.format != OutputFormat::termcomp;
    (void)inTime([&] {
      const File file = open(settings);
      if (allowsTable && file.functions.size() > 1)
        table = answersFor(file, settings, outcome.warnings);
      else
        answer = answerFor(input.emplace(onlyInputOf(file, settings)), settings, outcome.warnings);
      return true;
    });
    const auto html =
        settings.report && input ? inTime([&] { return programReport(answer, *input, settings); }) : std::nullopt;
    if (html && settings.report)
      replaceFile(*settings.report, *html);
    else if (settings.report)
      outcome.warnings.emplace_back("the time limit was reached before the report could be made");
  }
  if (!table.empty())
    outcome.output = settings.format == OutputFormat::json ? jsonReport(table) : textReport(table);
  else
    outcome.output = reportIn(settings.format, answer, input && input->hasOwnLines ? &input->source : nullptr);
  return outcome;
}

} // namespace phasebound::cli
