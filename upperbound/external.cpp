#include "upperbound/external.hpp"

#include "core/support/budget.hpp"
#include "core/support/process.hpp"
#include "core/support/stages.hpp"
#include "crs/formats/ces_writer.hpp"
#include "crs/nesting.hpp"
#include "frontend/formats/koat.hpp"
#include "frontend/formats/koat_names.hpp"
#include "frontend/formats/sequencing.hpp"
#include "frontend/text/infix_parser.hpp"
#include "frontend/transform/entry.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/text.hpp"
#include "upperbound/refutation.hpp"

#include <cstring>

namespace phasebound::upperbound {

using frontend::InfixParser;
using frontend::Source;

namespace {

constexpr std::size_t mostOutput = std::size_t{1} << 28U;
constexpr const char* inputFile = "/dev/stdin";

/// The rest of the first line that holds `marker`.
std::optional<std::string> lineAfter(const std::string& text, const std::string& marker) {
  const std::size_t start = text.find(marker);
  if (start == std::string::npos)
    return std::nullopt;
  return split(text.substr(start + marker.size()), '\n')[0];
}

std::string lastLine(const std::string& text) {
  constexpr std::size_t longest = 200;
  const Names lines = filtered(split(text, '\n'), [](const std::string& line) { return !line.empty(); });
  return lines.empty() ? "" : lines.back().substr(0, longest);
}

bool isInfinite(const frontend::Term& term) {
  return term.is("inf") || term.is("infinity") || any(term.children, isInfinite);
}

/// "### Maximum cost of entry(A,B): nat(A)+1"
std::optional<Bound> readCofloco(const std::string& output, std::size_t inputCount) {
  const auto line = lineAfter(output, "Maximum cost of ");
  if (!line)
    throw InputError("no line gives the maximum cost");
  const Source source("", *line);
  InfixParser parser(source, InfixParser::Dialect::prolog);
  const frontend::Term head = parser.primary();
  parser.expect(":");
  const frontend::Term cost = parser.wholeExpression();
  if (head.children.size() != inputCount)
    throw InputError("the bound is of another relation");
  return isInfinite(cost)
             ? std::nullopt
             : std::optional(boundFromTerm(source, cost, mapped(head.children, &frontend::Term::name), false));
}

bool hasVariable(const frontend::Term& term) {
  return term.kind == frontend::Term::Kind::name || any(term.children, hasVariable);
}

/// Nothing in a bound of KoAT is negative. So a power p is nat(p), which may be a factor, and where the base b is no
/// constant, b^e is at most 2^(b*e).
void rewritePowers(frontend::Term& term) {
  using frontend::Term;
  std::ranges::for_each(term.children, rewritePowers);
  if (!(term.is("pow") || term.is("^")) || term.children.size() != 2)
    return;
  if (all(term.children, hasVariable)) {
    Term product{
        .kind = Term::Kind::application, .text = "*", .offset = term.offset, .children = std::move(term.children)};
    term.children = {Term{Term::Kind::number, "2", term.offset}, std::move(product)};
  }
  if (term.is("pow") || hasVariable(term.children[1]))
    term = Term{.kind = Term::Kind::application, .text = "nat", .offset = term.offset, .children = {term}};
}

Names numbered(const std::string& prefix, std::size_t count) {
  return mapped(indices(count), [&](std::size_t i) { return prefix + std::to_string(i); });
}

/// Both KoATs mean the absolute values of the inputs. Each of `spellings` names them all, and a later one wins.
std::optional<Bound> readKoatBound(const std::string& text, const std::vector<Names>& spellings) {
  const Source source("", text);
  frontend::Term term = InfixParser(source).wholeExpression();
  if (isInfinite(term))
    return std::nullopt;
  rewritePowers(term);
  Names names;
  for (const Names& spelling : spellings)
    append(names, spelling);
  const auto inputOf = mapped(indices(names.size()), [&](std::size_t i) { return i % spellings[0].size(); });
  return boundFromTerm(source, term, names, true).substituted([&](const LinearExpr& expr) {
    return Bound::nat(expr.renamed(inputOf));
  });
}

/// "YES(?, 2*a + 1)" or "MAYBE"
std::optional<Bound> readKoat(const std::string& output, const Names& inputs) {
  const auto line = lineAfter(output, "YES(?,");
  if (line && line->ends_with(")"))
    return readKoatBound(line->substr(0, line->size() - 1),
                         {mapped(inputs, frontend::nameInKoat), inputs, numbered("Ar_", inputs.size())});
  if (!contains(split(output, '\n'), "MAYBE"))
    throw InputError("no line says YES or MAYBE");
  return std::nullopt;
}

/// "2*Arg_0+1 {O(n)}" or "inf {Infinity}"
std::optional<Bound> readKoat2(const std::string& output, const Names& inputs) {
  for (const std::string& line : split(output, '\n'))
    if (const std::size_t brace = line.rfind(" {"); brace != std::string::npos && line.ends_with("}"))
      return readKoatBound(line.substr(0, brace), {inputs, numbered("Arg_", inputs.size())});
  if (lineAfter(output, "TIMEOUT: ")) // at a limit among its arguments
    return std::nullopt;
  throw InputError("no line gives a bound with its class");
}

Names commandFor(const ExternalSolver& solver) {
  Names command{solver.path.empty() ? solver.name : solver.path};
  append(command, argumentsFor(solver));
  std::ranges::replace(command, std::string("{}"), std::string(inputFile));
  return command;
}

/// The preprocessor `eliminate` of KoAT 2 drops the parameters that reach no guard, and numbers the others anew. The
/// user's arguments or a wrapper may switch it on, so one more edge, which costs nothing and which no preprocessor
/// removes, has them all in its guard.
frontend::TransitionSystem withEveryParameterInUse(frontend::TransitionSystem system) {
  Polynomial sum;
  for (const Polynomial& parameter : identity(system.inputs().size()))
    sum += parameter;
  const frontend::LocationId sink = system.addLocation("keep_parameters", system.inputs());
  system.edges.push_back(system.jump(system.entry, sink));
  system.edges.back().guard.add({sum});
  return system;
}

/// What a tool reads, and the names that the inputs have there.
struct Question {
  std::string text;
  Names inputs;
};

Question questionFor(const std::string& tool, const frontend::TransitionSystem& system) {
  if (tool == "cofloco")
    return {crs::writeCofloco(crs::nestedRelations(frontend::withFreshEntry(system))).text, system.inputs()};
  frontend::Written warnings;
  const frontend::TransitionSystem shaped = tool == "koat"
                                                ? frontend::shapedForPlainKoat(system, warnings)
                                                : frontend::shapedForKoat(frontend::withCallsInSequence(system, tool));
  Names inputs = shaped.inputs();
  inputs.resize(system.inputs().size());
  return {(tool == "koat" ? frontend::writeKoat(shaped) : frontend::writeKoat2(withEveryParameterInUse(shaped))).text,
          inputs};
}

/// No export costs less than `system`, so a true bound covers each of its runs.
void holdAgainstRuns(const Bound& bound, const frontend::TransitionSystem& system, const std::string& tool) {
  const auto refutation = refutationOf(bound, system);
  if (!refutation)
    return;
  const Names values = mapped(indices(system.inputs().size()), [&](std::size_t i) {
    return system.inputs()[i] + "=" + refutation->inputs[i].toString();
  });
  throw Fault("the bound of " + tool + " is wrong: a run " + (values.empty() ? "" : "on " + joined(values, ",") + " ") +
              "costs " + refutation->cost.toString() + ", and the bound allows " + refutation->value.toString());
}

} // namespace

Names argumentsFor(const ExternalSolver& solver) {
  Names words = solver.arguments.value_or(Names());
  if (!solver.arguments && solver.name != "koat")
    words.emplace_back(solver.name == "cofloco" ? "-competition" : "analyse");
  if (!contains(words, "{}"))
    append(words, solver.name == "koat" ? Names{"{}"} : Names{"-i", "{}"});
  // Its usual preprocessors, but for `eliminate`.
  if (solver.name == "koat2" && !any(words, [](const std::string& word) { return word.starts_with("--preprocesso"); }))
    words.emplace_back("--preprocessors=invgen,sat,reachable,tmp");
  return words;
}

Analysis refinedForExport(const frontend::TransitionSystem& system, const cfr::Options& refinement) {
  return analyse(system, refinement, {.ranking = RankingClass::linear});
}

std::optional<Bound> readAnswer(const std::string& tool, const std::string& output, const Names& inputs) {
  const auto unreadable = [&](const std::string& cause) {
    return Fault("cannot read the answer of " + tool + ": " + cause +
                 (lastLine(output).empty() ? "; it printed nothing" : "; its last line is: " + lastLine(output)));
  };
  try {
    const auto bound = tool == "cofloco" ? readCofloco(output, inputs.size())
                                         : (tool == "koat" ? readKoat : readKoat2)(output, inputs);
    return bound ? std::optional(shortened(*bound)) : std::nullopt;
  } catch (const InputError& error) {
    throw unreadable(error.cause());
  } catch (const OutOfBudget&) {
    throw unreadable("a number is too large");
  }
}

std::optional<Bound> solveExternally(const frontend::TransitionSystem& system, const ExternalSolver& solver) {
  const Stage stage("external solver");
  const Names command = commandFor(solver);
  if (!isInstalled(command[0]))
    throw Fault("cannot find " + solver.name + " at '" + command[0] +
                "'; install it, and give its path as solver-path");
  const Question question = questionFor(solver.name, system);
  const ProcessResult result = run(command, {.input = question.text, .mostOutput = mostOutput});
  if (result.exitStatus != 0) {
    const std::string message = lastLine(result.errors).empty() ? lastLine(result.output) : lastLine(result.errors);
    throw Fault(solver.name + " crashed with " +
                (result.exitStatus ? "exit status " + std::to_string(*result.exitStatus)
                                   : "the signal '" + std::string(strsignal(result.signal)) + "'") +
                (message.empty() ? "" : ": " + message));
  }
  auto bound = readAnswer(solver.name, result.output, question.inputs);
  if (bound)
    holdAgainstRuns(*bound, system, solver.name);
  return bound;
}

} // namespace phasebound::upperbound
