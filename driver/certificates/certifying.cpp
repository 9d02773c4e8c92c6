#include "driver/certificates/certifying.hpp"

#include "certify/language.hpp"
#include "certify/runs.hpp"
#include "certify/search.hpp"
#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "driver/answers/witness.hpp"
#include "driver/certificates/comparing.hpp"
#include "driver/certificates/views.hpp"
#include "frontend/c/model.hpp"
#include "frontend/text/scope.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::driver {
namespace {

using namespace certify;
using upperbound::Bound;

class Certifier {
public:
  Certifier(const Input& input, const Names& variables, const Names& assumptions, const Question& question)
      : input_(input), question_(question), certificate_{{.status = "unknown",
                                                          .variables = variables,
                                                          .options = claimOptionsOf(input, question),
                                                          .assumptions = assumptions}} {
    certificate_.translation = input.program ? checker::currentTranslation : 1;
  }

  /// Runs `prove` for the part `key` of the answer. It returns why there is no proof, or nothing.
  bool part(const std::string& key, const std::function<std::string(checker::Certificate&)>& prove) {
    checker::Certificate next = certificate_;
    const std::string gap = inTime([&] {
                              std::string cause = open();
                              cause = cause.empty() ? prove(next) : cause;
                              return cause.empty() ? refusalOf(next) : cause;
                            }).value_or("the time limit was reached");
    if (gap.empty())
      certificate_ = std::move(next);
    (gap.empty() ? outcome_.covers : outcome_.gaps).push_back(gap.empty() ? key : key + ": " + gap);
    return gap.empty();
  }

  /// `bound` is replaced if the question allows a weaker one, and only that has a proof.
  std::string proveBound(Bound& bound, const upperbound::Analysis& analysis, const std::string& condition,
                         checker::ClaimedBound& claimed, std::optional<checker::Proof>& proof) {
    const Names& variables = certificate_.claim.variables;
    std::vector<Goal> goals;
    for (const bool mayGrow : {false, true})
      if (hasRules(bound) && (!mayGrow || question_.onlyCertified))
        goals.push_back({bound, variables, 0, mayGrow});
    if (const auto plainer = question_.onlyCertified && !isPiecewise(bound) ? piecewiseAbove(bound) : std::nullopt)
      goals.push_back({*plainer, variables, 0, true});
    for (const Goal& goal : goals) {
      const Deadline share(shareOfTime(&goal == &goals.back() ? 1 : 0.5));
      for (const std::string& view : views()) {
        auto found =
            inTime([&] { return findBoundProof(subjectOf(view, condition), goal, analysis); }).value_or(std::nullopt);
        if (!found)
          continue;
        bound = std::move(found->bound);
        claimed = {toString(bound, variables), bound.growth().toString(), bound.growth().polynomialDegree()};
        proof = std::move(found->proof);
        proof->view = view;
        return "";
      }
    }
    return Deadline::secondsLeft() == 0 ? "the time limit was reached"
           : hasRules(bound)
               ? "no potential was found that stays within this formula"
               : "there is no rule for a logarithm, a power or a root inside another function, or as an exponent";
  }

  std::string proveAtMost(const std::string& formula, checker::Certificate& next) const {
    next.claim.atMost = formula;
    next.atMost = stepsForAtMost(next.claim.bound.value().text, formula, next.claim.variables, assumed());
    return next.atMost ? "" : "no steps were found from the bound to the claim";
  }

  std::string proveTermination(checker::Certificate& next) {
    next.claim.status = "terminates";
    for (const std::string& view : views()) {
      if ((next.termination = findTerminationProof(subjectOf(view, "")))) {
        next.termination->view = view;
        return "";
      }
    }
    return "no rank of linear functions was found";
  }

  std::string proveDivergence(const std::shared_ptr<const Witness>& witness, bool costs, checker::Certificate& next) {
    if (!witness || !witness->cycle)
      return "the run has no recurrent set";
    if (input_.isRelations || !question_.rankingHints.empty() || !question_.invariantHints.empty())
      return "there is no rule for runs of cost relations, or of a system with hints";
    if (witness->isDerived)
      return "there is no rule for runs that have to stay inside an object";
    const std::string view = input_.program ? exactView : "";
    next.divergence =
        attempt(effort::proofOfRuns, [&] { return lassoOf(*witness, views_->programOf(view, true, claim()), costs); });
    if (!next.divergence)
      return "no proof was found that this cycle can be repeated";
    next.divergence->view = view;
    next.claim.divergence = witness->inputsAt(0);
    next.claim.isInfinite = costs;
    return "";
  }

  std::string proveFamily(const Witness& witness, checker::Certificate& next) {
    if (!question_.rankingHints.empty() || !question_.invariantHints.empty())
      return "its runs are those of the system with the hints";
    if (input_.isRelations || witness.isDerived || !witness.branches.empty())
      return "there is no rule for runs of cost relations, trees of calls, or the contents and sizes of arrays";
    if (witness.family.power || !witness.path.powers.empty() || witness.family.inputDegree > 1)
      return "there is no rule for runs whose cost has a power, a logarithm or a root";
    const std::string view = input_.program ? wideView : "";
    next.family = attempt(effort::proofOfRuns,
                          [&] { return runsOf(witness, views_->programOf(view, true, claim()), assumed()); });
    if (!next.family)
      return "no proof was found that each of these runs can be taken";
    next.family->view = view;
    if (input_.program && question_.integers == c::Integers::c)
      next.claim.assumptions.emplace_back(wideAssumption);
    const WitnessWords words(witness);
    next.claim.family = {.parameter = words.parameter,
                         .inputs = words.inputs,
                         .cost = words.cost,
                         .first = witness.family.first,
                         .degree = witness.kind == Witness::Kind::polynomial ? std::optional(witness.degree())
                                                                             : std::nullopt};
    return "";
  }

  Certification finish() && {
    if (outcome_.covers.empty() && outcome_.gaps.empty())
      outcome_.gaps.emplace_back("the answer has nothing to prove");
    const Deadline none = Deadline::lifted();
    if (!outcome_.covers.empty()) {
      certificate_.claim = views_->completed(certificate_.claim);
      outcome_.text = certificateText(certificate_);
    }
    return std::move(outcome_);
  }

  [[nodiscard]] const checker::Claim& claim() const { return certificate_.claim; }

private:
  std::string open() {
    if (!views_ &&
        !attempt(effort::translatingForProof, [&] { return &views_.emplace(input_, certificate_, question_); }))
      return "the function is too large to be translated with all its callees";
    const auto& translation = views_->translation();
    if (translation && translation->system.inputs() != certificate_.claim.variables)
      return "the answer rests on summaries, or on a closer look at its strings";
    if (translation &&
        !all(translation->assumptions, [&](const auto& each) { return contains(claim().assumptions, each); }))
      return "a translation with all its callees assumes more than the answer";
    return "";
  }

  [[nodiscard]] Names views() const {
    const auto& translation = views_->translation();
    Names names = !translation ? Names{""} : translation->model->hasLimits() ? upperViews : Names{upperViews[1]};
    if (grossOf(question_) && (translation ? translation->model->hasLevels() : input_.hasLevel))
      names.emplace_back(checker::grossView);
    return names;
  }

  [[nodiscard]] std::vector<Guard> casesOf(const std::string& text) const {
    return parseFormula("the claim", text, claim().variables);
  }

  [[nodiscard]] std::vector<Guard> assumed() const { return casesOf(claim().option("assume").value_or("0 <= 0")); }

  [[nodiscard]] Subject subjectOf(const std::string& view, const std::string& condition) const {
    Subject subject{views_->programOf(view, false, claim()), assumed()};
    if (!condition.empty())
      subject.precondition = checker::bothOf(subject.precondition, casesOf(condition));
    return subject;
  }

  /// It is checked as it would be read back.
  [[nodiscard]] std::string refusalOf(const checker::Certificate& next) const {
    const Stage stage("checker");
    try {
      const Source text("the certificate", certificateText(next));
      const checker::Certificate read = checker::readCertificate(text);
      const std::string rejection = rejectionOf(read, text.text().size(), [&](const std::string& view, bool isLower) {
        return views_->programOf(view, isLower, read.claim);
      });
      return rejection.empty() ? "" : "the checker rejects " + rejection;
    } catch (const InputError& error) {
      return error.cause();
    }
  }

  const Input& input_;
  const Question& question_;
  checker::Certificate certificate_;
  std::optional<Views> views_;
  Certification outcome_;
};

} // namespace

void addCertificate(CostAnswer& answer, const Input& input, const Question& question) {
  Certifier certifier(input, answer.variables, answer.assumptions, question);
  const bool drops = question.onlyCertified;
  const auto proveBound = [&](const char* key, upperbound::Analysis& analysis, const std::string& condition) {
    upperbound::Bound bound = analysis.solution.bound.value_or(0);
    const bool isProved = certifier.part(key, [&](checker::Certificate& next) {
      next.claim.status = condition.empty() ? "bounded" : next.claim.status;
      return certifier.proveBound(bound, analysis, condition,
                                  condition.empty()
                                      ? next.claim.bound.emplace()
                                      : next.claim.conditional.emplace(condition, checker::ClaimedBound()).second,
                                  condition.empty() ? next.bound : next.conditional);
    });
    if (isProved)
      analysis.solution.bound = bound;
    return isProved;
  };
  upperbound::Analysis& analysis = answer.analysis;
  const auto found = analysis.solution.bound;
  if (analysis.solution.bound && !proveBound("bound", analysis, "")) {
    // A certificate of the other parts alone would be accepted, and be taken for one of the bound.
    if (!drops)
      return void(answer.certification = std::move(certifier).finish());
    analysis = {.solution = {.loops = {{.reason = "the bound that was found has no certificate"}}}};
  }
  // The class of the bound is part of its own proof.
  if (const auto& verdict = answer.verdict;
      verdict && verdict->kind == Verdict::Kind::proved && analysis.solution.bound && !verdict->isOfClass)
    certifier.part(
        "claim", [&](checker::Certificate& next) { return certifier.proveAtMost(answer.verdict.value().claim, next); });
  const auto proveConditional = [&](ConditionalBound& own) {
    if (own.congruence)
      return certifier.part("conditional", [](auto&) { return "there is no rule for a condition with a remainder"; });
    return proveBound("conditional", own.analysis, own.conditionText(answer.variables));
  };
  if (answer.conditional && !proveConditional(*answer.conditional) && drops)
    answer.conditional.reset();
  const auto proveEndless = [&](checker::Certificate& next) {
    return certifier.proveDivergence(answer.witness, true, next);
  };
  const auto proveFamily = [&](checker::Certificate& next) { return certifier.proveFamily(*answer.witness, next); };
  const bool isProved = analysis.divergence ? certifier.part("divergence", proveEndless)
                                            : answer.witness && certifier.part("lower", proveFamily);
  if (drops && !isProved) {
    analysis.divergence.reset();
    answer.witness.reset();
  }
  if (drops && analysis.solution.bound != found) {
    answer.sourceLoops.clear();
    analysis.solution.derivations.clear();
  }
  answer.certification = std::move(certifier).finish();
  // A weaker bound, or none, may not bear the verdict out.
  if (auto& verdict = answer.verdict;
      drops && verdict && verdict->kind == Verdict::Kind::proved &&
      !(verdict->isOfClass ? analysis.solution.bound && found && analysis.solution.bound->growth() <= found->growth()
                           : contains(answer.certification->covers, "claim")))
    *verdict = {verdict->claim, Verdict::Kind::open, "its proof has no certificate"};
}

bool hasPotentialWithin(Bound bound, const CostAnswer& answer, const Input& input, const Question& question) {
  Question exact = question;
  exact.onlyCertified = false;
  Names assumptions = answer.assumptions;
  append(assumptions, input.assumptions);
  Certifier certifier(input, answer.variables, assumptions, exact);
  return certifier.part("bound", [&](checker::Certificate& next) {
    next.claim.status = "bounded";
    return certifier.proveBound(bound, answer.analysis, "", next.claim.bound.emplace(), next.bound);
  });
}

void addCertificate(TerminationAnswer& answer, const Input& input, const Question& question) {
  Certifier certifier(input, answer.variables, answer.assumptions, question);
  const bool isProved =
      answer.verdict.terminates
          ? certifier.part("status", [&](checker::Certificate& next) { return certifier.proveTermination(next); })
          : !answer.verdict.divergence || certifier.part("divergence", [&](checker::Certificate& next) {
              return certifier.proveDivergence(answer.witness, false, next);
            });
  if (!isProved && question.onlyCertified) {
    answer.verdict = {};
    answer.witness.reset();
  }
  answer.certification = std::move(certifier).finish();
}

} // namespace phasebound::driver
