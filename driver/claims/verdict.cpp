#include "driver/claims/verdict.hpp"

#include "core/support/stages.hpp"
#include "driver/analysis/by_parts.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/answers/classes.hpp"
#include "driver/answers/notation.hpp"
#include "driver/answers/witness.hpp"
#include "driver/certificates/certifying.hpp"
#include "driver/certificates/comparing.hpp"
#include "driver/claims/counterexample.hpp"
#include "driver/input/project.hpp"
#include "frontend/text/infix_parser.hpp"
#include "upperbound/bound/order.hpp"
#include "upperbound/bound/parse.hpp"

#include <regex>

namespace phasebound::driver {
namespace {

using upperbound::Bound;
using upperbound::Growth;

bool isAbout(const std::string& name, const std::string& subject) {
  return subject == name || subject.starts_with(name + "@");
}

std::optional<Value> claimAbout(const std::string& subject, const Question& question) {
  for (const Value& entry : question.claims)
    if (const auto [name, text] = sidesOf(entry, "parse: O(n)"); isAbout(name, subject))
      return Value{text, entry.place};
  return question.claim;
}

/// Nothing for a formula.
std::optional<Growth> classIn(const Value& claim) {
  const std::string text = plainClassText(claim.text);
  if (!claim.text.starts_with("O(") && !claim.text.starts_with("O (") && claim.text != "EXP")
    return std::nullopt;
  if (text == "exp" || text == "o(exp)" || text == "o(1)")
    return Growth{text != "o(1)"};
  // Exponents are compared to nine places.
  const auto growth = std::regex_search(text, std::regex(R"(\.\d{5})")) ? std::nullopt : growthIn(text);
  if (!growth)
    claim.fail("'" + claim.text + "' is no class such as O(n^2), O(n log n) or EXP. Claim a power as a formula");
  return growth;
}

void judgeClass(Growth claimed, const CostAnswer& answer, Verdict& verdict) {
  const auto& bound = answer.analysis.solution.bound;
  if (bound && bound->growth() <= claimed) {
    verdict.kind = Verdict::Kind::proved;
    verdict.reason = "the bound is in " + bound->growth().toString();
  } else if (answer.witness && growthOf(answer.witness) > claimed) {
    verdict.kind = Verdict::Kind::refuted;
    const std::string reached = WitnessWords(*answer.witness).complexity;
    verdict.reason = "the runs of the lower bound " + (reached.empty() ? "outgrow it" : "are in " + reached);
  }
}

/// The claim as a bound, where it has that shape or is no less than one that has.
std::optional<Bound> boundWithin(const Formula& formula, const std::string& text, const Answered& answered) {
  const Names& names = answered.answer.variables;
  try {
    return upperbound::parseBound(text, names);
  } catch (const InputError&) {
    try {
      const Source source("the claim", text);
      const Bound near = upperbound::boundFromTerm(
          source, InfixParser(source, InfixParser::Dialect::places).wholeExpression(), names, false);
      return isWithin(near, formula, names, answered.input.precondition) ? std::optional(near) : std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;
    }
  }
}

void judgeFormula(const Formula& formula, Answered& answered, const Question& question, Verdict& verdict) {
  auto& [input, answer] = answered;
  const Names& names = answer.variables;
  const bool hasSystem = answered.hasSystem();
  if (!hasSystem) {
    input.precondition = {Guard()};
    input.system = {};
  }
  const auto& own = answer.analysis.solution.bound;
  const auto shaped = boundWithin(formula, verdict.claim, answered);
  if (own && (toString(*own, names) == plainTextOf(formula) || (shaped && isProvedAtMost(*own, *shaped)) ||
              isWithin(*own, formula, names, inputsInTypes(input)))) {
    verdict.kind = Verdict::Kind::proved;
    verdict.reason = "the bound is at most this on every input";
    return;
  }
  {
    const Deadline half(shareOfTime(0.5));
    if (inTime([&] { return refutes(formula, answered, question, verdict); }).value_or(false))
      return;
  }
  if (!shaped || !hasSystem || !hasPotentialWithin(*shaped, answer, input, question))
    return;
  verdict.kind = Verdict::Kind::proved;
  verdict.reason = "a potential of its shape pays for every run";
  answer.analysis.solution = analysisByParts({names, {}, *shaped}, potentialOfClaimName).solution;
  answer.analysis.timedOut = answer.mayGainFromEffort = false;
  // The claim may hold only up to the ends of C's types, which a family of runs leaves behind.
  if (answer.witness && growthOf(answer.witness) > shaped->growth())
    answer.witness.reset();
  answer.relative.reset();
  answer.conditional.reset();
  for (const std::string& assumption : input.assumptions)
    appendNew(answer.assumptions, assumption);
}

} // namespace

void requireSubjectsOfClaims(const File& file, const Question& question) {
  const Names subjects = file.project ? file.project->functions() : file.entries;
  for (const Value& entry : question.claims) {
    const std::string name = sidesOf(entry, "parse: O(n)").first;
    const auto isOwn = [&](const std::string& subject) { return isAbout(name, subject); };
    if (!any(subjects, isOwn))
      entry.fail("'" + name + "' is no function or entry of the program" + suggestion(name, subjects));
    if (file.project && !question.function && !any(file.functions, isOwn))
      entry.fail("'" + name + "' gets no answer. Choose it with --function, or give the files as a project");
  }
}

std::optional<Verdict> openVerdict(const std::string& subject, const Question& question) {
  const auto claim = claimAbout(subject, question);
  return claim ? std::optional(Verdict{.claim = claim->text, .reason = "the time limit was reached"}) : std::nullopt;
}

void addVerdict(Answered& answered, const Question& question) {
  CostAnswer& answer = answered.answer;
  const auto claim = claimAbout(answer.function + answer.entry, question);
  if (!claim || question.task != Task::analyse)
    return;
  const Stage stage("claims");
  Verdict& verdict = answer.verdict.emplace(Verdict{claim->text});
  const auto claimed = classIn(*claim);
  const bool isInTime =
      inTime([&] {
        if (answer.variables.empty() && answer.analysis.timedOut)
          return false;
        std::optional<Formula> formula;
        try {
          formula = claimed ? std::nullopt : std::optional(parseFormulaTree("--claim", claim->text, answer.variables));
        } catch (const InputError& error) {
          claim->fail(error.cause());
        }
        if (const auto& endless = answer.analysis.divergence) {
          verdict = {claim->text, Verdict::Kind::refuted, "a run never ends", endless->inputs};
        } else if (formula) {
          judgeFormula(*formula, answered, question, verdict);
        } else {
          judgeClass(claimed.value_or(Growth()), answer, verdict);
        }
        return true;
      }).value_or(false);
  verdict.isOfClass = claimed.has_value();
  if (verdict.kind == Verdict::Kind::open)
    verdict.reason = !isInTime || answer.analysis.timedOut ? "the time limit was reached"
                                                           : "neither a proof nor a run that costs more was found";
}

} // namespace phasebound::driver
