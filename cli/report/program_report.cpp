#include "cli/report/program_report.hpp"

#include "cli/output/table.hpp"
#include "cli/output/text.hpp"
#include "cli/report/page.hpp"
#include "cli/report/run_plot.hpp"
#include "cli/running/outcome.hpp"
#include "core/support/budget.hpp"
#include "core/support/process.hpp"
#include "driver/analysis/samples.hpp"
#include "driver/answers/explanation.hpp"
#include "driver/answers/witness.hpp"
#include "frontend/formats/dot.hpp"
#include "frontend/listing.hpp"

namespace phasebound::cli {

namespace {

constexpr std::size_t mostEdgesDrawn = 300;
constexpr double secondsForDrawing = 20;

/// A section, or a note in its place if time runs out.
template <class Make>
std::string timely(const std::string& title, const Make& make) {
  return section(title, inTime(make).value_or(element("small", "The time limit was reached first.")));
}

std::string drawing(const TransitionSystem& system, const std::vector<std::size_t>& marked) {
  const auto instead = [&](const std::string& cause) {
    return element("small", cause) + element("pre", listingOf(system));
  };
  if (!isInstalled("dot"))
    return instead("Graphviz is not installed, so the edges are listed.");
  if (system.edges.size() > mostEdgesDrawn)
    return instead("The graph is too large to draw, so the edges are listed.");
  const Deadline deadline(secondsForDrawing);
  const ProcessResult result = run({"dot", "-Tsvg"}, {.input = dotText(system, marked)});
  const std::size_t start = result.output.find("<svg");
  if (result.exitStatus != 0 || start == std::string::npos)
    return instead("Graphviz failed, so the edges are listed.");
  return "<div class=graph>" + result.output.substr(start) + "</div>\n";
}

std::string answerHtml(const CostAnswer& answer, const Source& source) {
  const auto& bound = answer.analysis.solution.bound;
  const std::string conditional =
      answer.conditional ? element("p", "Conditional bound: " + conditionalText(answer)) : "";
  const std::string lower = answer.witness ? element("pre", lowerBoundText(answer)) : "";
  if (!bound)
    return element("samp", answer.headline()) + conditional + element("pre", obstaclesText(answer, &source)) + lower +
           element("small", "The loop is red in the graph.");
  return element("samp", toString(*bound, answer.variables)) + element("p", "Class " + bound->growth().toString()) +
         conditional + lower;
}

std::string loopsHtml(const CostAnswer& answer) {
  Table loops{"", {"loop", "technique", "argument"}};
  for (const Reason& reason : reasonsOf(answer.analysis, !answer.function.empty()))
    loops.rows.push_back(
        {reason.subject, reason.technique,
         joined(mapped(reason.facts, [](const auto& fact) { return fact.first + " " + fact.second; }), "; ")});
  const std::string bySource = answer.sourceLoops.empty() ? "" : element("pre", sourceLoopsText(answer)) + "<br>\n";
  return bySource + (loops.rows.empty() ? element("small", "No loop takes part in the answer.") : htmlText(loops));
}

} // namespace

std::string programReport(const CostAnswer& answer, const Input& input, const Settings& settings) {
  std::vector<std::size_t> guilty;
  for (const upperbound::LoopOutcome& loop : answer.obstacles())
    append(guilty, loop.lines);
  std::string body = section("Bound", answerHtml(answer, input.source)) + section("Loops", loopsHtml(answer));
  if (!answer.deepestPath.empty())
    body += section("Calls", element("pre", pathText(answer.deepestPath)));
  if (answer.held)
    body += section("Held at the return", element("samp", toString(*answer.held, answer.variables)));
  if (!answer.warnings.empty())
    body += section("Warnings", element("pre", joined(answer.warnings, "\n")));
  if (const auto& certification = answer.certification) {
    Names lines = mapped(certification->covers, [](const std::string& key) { return key + ": its proof was checked"; });
    append(lines, certification->gaps);
    body += section("Certificate", element("pre", joined(lines, "\n")));
  }
  if (!answer.assumptions.empty())
    body += section("Assumptions", element("pre", joined(answer.assumptions, "\n")));
  if (!input.isRelations)
    body += timely("The bound against simulated runs", [&] {
      return runPlot(input.system, answer.analysis.solution.bound, answer.witness.get(), evaluationFor(answer, input)) +
             (isOverApproximated(input) ? element("p", "These are runs of the model: " + std::string(modelNote) + ".")
                                        : "");
    });

  body += timely("Before refinement", [&] { return drawing(input.system, guilty); });
  body += timely("After refinement", [&] {
    const auto refined = refinedForReport(input, questionOf(settings));
    return refined
               ? element("small", "Each phase has a colour. A diamond splits on the phases of a ranking function.") +
                     drawing(*refined, guilty)
               : element("small", "The refined graph is too large.");
  });
  const Names& refinements = answer.analysis.refinements;
  const std::string how = refinements.empty()
                              ? "These were solved without refinement."
                              : "These were solved, after refinement by " + joined(refinements, "; ") + ".";
  body += section("Cost relations", element("small", how + " Each relation may also stop at no cost.") +
                                        element("pre", listingOf(answer.analysis.system)));
  return page("phasebound: " + input.source.name() + (answer.function.empty() ? "" : ", " + answer.function), body);
}

} // namespace phasebound::cli
