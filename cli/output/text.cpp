#include "cli/output/text.hpp"

#include "cli/output/table.hpp"
#include "driver/answers/explanation.hpp"
#include "driver/answers/notation.hpp"
#include "driver/answers/relative.hpp"
#include "driver/answers/witness.hpp"

namespace phasebound::cli {
namespace {

constexpr std::size_t mostQuotedLines = 12;
constexpr std::size_t longestQuote = 140;

std::string quotation(const Source& source, const std::vector<std::size_t>& lines) {
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), mostQuotedLines); ++i) {
    const std::string line = split(source.placeAt(lines[i], 1).lineText, '\n')[0];
    text += "  " + std::to_string(lines[i]) + " | " + line.substr(0, longestQuote) +
            (line.size() > longestQuote ? " ...\n" : "\n");
  }
  return lines.size() > mostQuotedLines ? text + "  ...\n" : text;
}

std::string certificationText(const std::optional<Certification>& certification) {
  if (!certification)
    return "";
  std::string text;
  if (!certification->covers.empty())
    text = "certified: " + joined(certification->covers, ", ") +
           (certification->path.empty() ? "" : ", in " + certification->path) + "\n";
  for (const std::string& gap : certification->gaps)
    text += "not certified: " + gap + "\n";
  return text;
}

std::string notesText(const Names& warnings, const Names& assumptions) {
  std::string text;
  for (const std::string& warning : warnings)
    text += "warning: " + warning + "\n";
  for (const std::string& assumption : assumptions)
    text += "assumes: " + assumption + "\n";
  return text;
}

std::string refinementText(const Names& refinements) {
  return refinements.empty() ? "" : "\nRefined by: " + joined(refinements, "; ") + "\n";
}

std::string explanationText(const upperbound::Analysis& analysis, bool isC) {
  constexpr std::size_t labelWidth = 16;
  constexpr std::size_t mostEquations = 40;
  std::string text = refinementText(analysis.refinements);
  for (std::string loop; const Phase& phase : phasesOf(analysis))
    text += (std::exchange(loop, phase.loop) == phase.loop ? "" : "\nPhases of " + phase.loop + "\n") + "  " +
            phase.relation + ": " + phase.condition + "\n";
  Names equations = equationsOf(analysis);
  if (const std::size_t count = equations.size(); count > mostEquations) {
    equations.resize(mostEquations);
    equations.push_back("... and " + std::to_string(count - mostEquations) + " more, which --format json has");
  }
  if (!equations.empty())
    text += "\nCost relations, each of which may also stop at no cost\n  " + joined(equations, "\n  ") + "\n";
  for (const Reason& reason : reasonsOf(analysis, isC)) {
    text += "\nFor " + reason.subject + ", by " + reason.technique + "\n";
    for (const auto& [label, fact] : reason.facts)
      text.append("  ").append(label).append(labelWidth - label.size(), ' ').append(fact).append("\n");
  }
  return text;
}

bool isSinglyExponential(const upperbound::Bound& bound) {
  using enum upperbound::Atom::Kind;
  return all(bound.terms(), [](const auto& term) {
    return all(term.first, [](const upperbound::Atom& atom) {
      return atom.kind == power || atom.kind == series ? !atom.operands[0].growth().isExponential
                                                       : all(atom.operands, isSinglyExponential);
    });
  });
}

std::string verdictText(const Verdict& verdict) {
  return "claim " + verdict.name() + ": " + verdict.claim + "\n  " + verdict.reason + "\n";
}

std::string relativeText(const RelativeBound& relative) {
  constexpr std::size_t longestWrittenOut = 160;
  const std::string whole = relative.text();
  std::string text =
      "relative bound: " + (whole.size() > longestWrittenOut && !relative.brief.empty() ? relative.brief : whole) +
      "\n";
  for (const Symbol& symbol : relative.symbols)
    text += "  " + symbol.name + (symbol.kind <= Symbol::Kind::work ? " in " + symbol.function : "") + ": " +
            symbol.reason + "\n";
  return text;
}

std::string evaluationText(const CostAnswer& answer, const Point& at) {
  std::string text = "input: " + assignmentText(answer.variables, at);
  for (const auto& [name, value] : answer.furtherValues)
    text += (text.ends_with(' ') ? "" : ", ") + name + "=" + value.toString();
  text += "\n";
  if (const auto value = answer.value())
    text += "value: " + decimalText(*value) + "\n";
  else if (answer.analysis.solution.bound)
    text += "value: too large to write down\n";
  if (const auto value = answer.conditionalValue())
    text += "conditional value: " + decimalText(*value) + "\n";
  if (answer.relativeValue)
    text += "relative value: " + decimalText(*answer.relativeValue) + "\n";
  if (const auto& run = answer.run)
    text += "highest cost seen: " + decimalText(run->cost) +
            (answer.isExhaustive    ? " (of all runs"
             : answer.runCount == 0 ? " (of the runs that were tried"
                                    : " (of " + std::to_string(answer.runCount) + " random runs") +
            (answer.isRunOfModel ? " of the model" : "") + (run->isCutOff ? ", cut off)\n" : ")\n");
  if (answer.run && answer.isRunOfModel)
    text += "note: " + std::string(modelNote) + "\n";
  return text;
}

} // namespace

std::string amountTextOf(const PathStep& step) {
  const auto factor = [](const std::string& text) {
    return text.find(" + ") == std::string::npos ? text : "(" + text + ")";
  };
  return step.times.empty()   ? step.amount
         : step.amount == "1" ? step.times
                              : factor(step.amount) + " * " + factor(step.times);
}

std::string pathText(const std::vector<PathStep>& path) {
  std::size_t width = 0;
  for (const PathStep& step : path)
    width = std::max(width, amountTextOf(step).size());
  std::string text = path.empty() ? "" : "deepest path:\n";
  for (const PathStep& step : path) {
    const std::string amount = amountTextOf(step);
    const Names words{step.function + (step.line == 0 ? "" : " (" + step.file + ":" + std::to_string(step.line) + ")"),
                      step.note};
    text += std::string(2 + width - amount.size(), ' ') + amount + "  " +
            joined(filtered(words, [](const std::string& each) { return !each.empty(); }), ", ") + "\n";
  }
  return text;
}

std::string obstaclesText(const CostAnswer& answer, const Source* source) {
  std::string text;
  for (const upperbound::LoopOutcome& loop : answer.obstacles()) {
    text += loop.lines.empty() ? "No bound: " + loop.reason + ".\n"
                               : (loop.isLoop ? "No bound for the loop on " : "No bound because of ") +
                                     linesToString(loop.lines) + ": " + loop.reason + ".\n";
    if (source != nullptr)
      text += quotation(*source, loop.lines);
  }
  return text + (answer.mayGainFromEffort ? "note: a budget ran out, so a higher --effort may find an answer\n" : "");
}

std::string lowerBoundText(const CostAnswer& answer) {
  if (!answer.witness)
    return "";
  const auto& bound = answer.analysis.solution.bound;
  return witnessText(*answer.witness, bound ? std::optional(bound->growth()) : std::nullopt) +
         (answer.solver == "builtin" ? ""
                                     : "note: the lower bound is phasebound's own, and not " + answer.solver + "'s\n");
}

std::string sourceLoopsText(const CostAnswer& answer) {
  std::string text;
  for (const SourceLoop& loop : answer.sourceLoops)
    text += (loop.header.empty() ? "Iterations of the loop on line " + std::to_string(loop.line)
                                 : "Cost of the loop at " + loop.header + " (" + linesToString(loop.lines) + ")") +
            ": " +
            (loop.bound      ? toString(*loop.bound, answer.variables)
             : loop.relative ? loop.relative->text()
                             : "unknown") +
            "\n";
  return text;
}

std::string textReport(const std::vector<CostAnswer>& answers) {
  Table table{"",
              {all(answers, [](const CostAnswer& answer) { return answer.entry.empty(); }) ? "function" : "entry",
               "class", "bound"}};
  Names assumptions;
  Names warnings;
  std::string details;
  for (const CostAnswer& answer : answers) {
    const auto& bound = answer.analysis.solution.bound;
    const std::string name = answer.function + answer.entry;
    table.rows.push_back(
        {name,
         bound                        ? bound->growth().toString()
         : answer.analysis.divergence ? "may not end"
                                      : answer.status(),
         (bound ? toString(*bound, answer.variables) : "") + (bound && answer.conditional ? "; " : "") +
             (answer.conditional || !answer.relative ? conditionalText(answer) : answer.relative->text())});
    for (const std::string& warning : answer.warnings)
      warnings.push_back(name + ", " + warning);
    append(assumptions, answer.assumptions);
    if (answer.verdict && !answer.explains)
      details += name + ": " + verdictText(*answer.verdict);
    if (answer.explains)
      details += "\n== " + name + "\n" + textReport(answer, nullptr);
  }
  sortUnique(assumptions);
  return plainText(table) + notesText(warnings, assumptions) + details;
}

std::string textReport(const CostAnswer& answer, const Source* source) {
  const upperbound::Solution& solution = answer.analysis.solution;
  std::string text = answer.verdict ? verdictText(*answer.verdict) : "";
  text += solution.bound ? "bound: " + toString(*solution.bound, answer.variables) +
                               "\nclass: " + solution.bound->growth().toString() + "\n"
                         : answer.headline() + "\n";
  if (answer.conditional)
    text += "conditional bound: " + conditionalText(answer) + "\n";
  if (answer.relative)
    text += relativeText(*answer.relative);
  for (const auto& [centre, bound] : answer.centres)
    text += "cost centre " + centre + ": " + (bound ? toString(*bound, answer.variables) : "unknown") + "\n";
  if (answer.held)
    text += "held at the return: " + toString(*answer.held, answer.variables) + "\n";
  if (answer.at)
    text += evaluationText(answer, *answer.at);
  text += pathText(answer.deepestPath);
  text += obstaclesText(answer, source) + lowerBoundText(answer) + notesText(answer.warnings, answer.assumptions) +
          (answer.uncounted.empty() ? "" : "leaves out the cost of: " + joined(answer.uncounted, ", ") + "\n") +
          certificationText(answer.certification);
  if (answer.explains && !answer.sourceLoops.empty())
    text += "\n" + sourceLoopsText(answer);
  if (answer.explains) {
    text += explanationText(answer.analysis, !answer.function.empty());
    if (const auto& conditional = answer.conditional)
      text += "\nIf " + conditional->conditionText(answer.variables) + ":\n" +
              explanationText(conditional->analysis, !answer.function.empty());
  }
  return text;
}

std::string textReport(const TerminationAnswer& answer) {
  const termination::Verdict& verdict = answer.verdict;
  std::string text = (verdict.divergence ? "does not terminate" : answer.status()) + "\n";
  if (const auto& divergence = verdict.divergence)
    text += "A run" +
            (answer.variables.empty() ? "" : " from " + assignmentText(answer.variables, divergence->inputs)) +
            " can stay on " + linesToString(divergence->lines) + " for ever.\n";
  text += certificationText(answer.certification);
  if (answer.witness)
    return text + witnessText(*answer.witness, std::nullopt) + notesText(answer.warnings, answer.assumptions);
  text += notesText(answer.warnings, answer.assumptions) + refinementText(verdict.refinements);
  for (const termination::Argument& argument : verdict.arguments) {
    text += "\nEdges from " + linesToString(argument.lines) + ", by " + argument.technique + "\n";
    for (const auto& [location, functions] : argument.functions)
      text +=
          "  " + location + ": " + (functions.size() == 1 ? functions[0] : "<" + joined(functions, ", ") + ">") + "\n";
  }
  if (!verdict.remaining.empty())
    text += "\nEdges that remain\n";
  for (const termination::OpenEdge& edge : verdict.remaining)
    text +=
        "  " + edge.source + " -> " + edge.target + " (" + linesToString(edge.lines) + ") where " + edge.guard + "\n";
  return text;
}

std::string textReport(const InvariantsAnswer& answer) {
  std::string invariants = answer.report.timedOut ? "timeout\n" : "";
  std::string assertions;
  for (std::size_t i = 0; i < answer.system.locations.size(); ++i) {
    const Location& location = answer.system.locations[i];
    const std::vector<Conjunction>& cases = answer.report.invariants[i];
    invariants += location.name + ": " + disjunctionText({cases.begin(), cases.end()}, location.parameters) + "\n";
    for (std::size_t j = 0; j < location.assertions.size(); ++j)
      assertions += (answer.report.proved[i][j] ? "proved at " : "NOT PROVED at ") + location.name + ": " +
                    disjunctionText(location.assertions[j], location.parameters) + "\n";
  }
  return invariants + (assertions.empty() ? "" : "\n" + assertions) + notesText(answer.warnings, answer.assumptions);
}

std::string competitionReport(const CostAnswer& answer) {
  const auto& bound = answer.analysis.solution.bound;
  const auto degree = bound ? bound->growth().polynomialDegree() : std::nullopt;
  const auto power = [](std::size_t k) { return "(n^" + std::to_string(k) + ")"; };
  const auto& witness = answer.witness;
  if (answer.analysis.divergence || (witness && witness->kind != Witness::Kind::polynomial))
    return "WORST_CASE(NON_POLY,?)\n";
  const bool hasLower = witness && witness->degree() > 0;
  if (!degree && !hasLower)
    return "MAYBE\n";
  return "WORST_CASE(" + (hasLower ? "Omega" + power(witness->degree()) : "?") + "," +
         (!degree        ? "?"
          : *degree == 0 ? "O(1)"
                         : "O" + power(*degree)) +
         ")\n";
}

std::string boundIn(OutputFormat format, const CostAnswer& answer) {
  const auto& bound = answer.analysis.solution.bound;
  if (!bound && !answer.relative)
    return format == OutputFormat::sympy   ? "oo\n"
           : format == OutputFormat::latex ? "\\infty\n"
                                           : "; " + answer.status() + "\n";
  const Names names = bound ? answer.variables : answer.relative->names();
  const driver::Formula tree =
      parseFormulaTree("the bound", bound ? toString(*bound, names) : answer.relative->text(), names);
  return (format == OutputFormat::sympy   ? sympyTextOf(tree)
          : format == OutputFormat::latex ? latexTextOf(tree)
                                          : smtLibTextOf(tree, names)) +
         "\n";
}

std::string itsReport(const CostAnswer& answer) {
  const auto& bound = answer.analysis.solution.bound;
  const auto degree = bound ? bound->growth().polynomialDegree() : std::nullopt;
  const auto& witness = answer.witness;
  const std::string lower = answer.analysis.divergence || (witness && witness->kind >= Witness::Kind::unbounded) ? "INF"
                            : witness && witness->kind == Witness::Kind::exponential ? "NON_POLY"
                            : witness && witness->degree() > 0 ? "Omega(n^" + std::to_string(witness->degree()) + ")"
                                                               : "?";
  const std::string upper = degree ? (*degree == 0 ? "O(1)" : "O(n^" + std::to_string(*degree) + ")")
                            : bound && isSinglyExponential(*bound) ? "EXP"
                                                                   : "?";
  return "WORST_CASE(" + lower + "," + upper + ")\n";
}

std::string competitionReport(const TerminationAnswer& answer) {
  return answer.verdict.terminates ? "YES\n" : answer.verdict.divergence ? "NO\n" : "MAYBE\n";
}

std::string competitionReport(const InvariantsAnswer& answer) {
  return answer.status() == "proved" ? "YES\n" : "MAYBE\n";
}

} // namespace phasebound::cli
