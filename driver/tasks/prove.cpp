#include "driver/tasks/prove.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/function.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/certificates/certifying.hpp"

namespace phasebound::driver {

void decideTermination(const Input& input, const Question& question, TerminationAnswer& answer) {
  const effort::Scale scale(question.effort);
  answer.warnings = input.warnings;
  answer.variables = input.system.inputs();
  answer.assumptions = input.assumptions;
  const auto diverges = [&] { return (answer.witness = endlessRunOf(input, question)) != nullptr; };
  answer.verdict = termination::proveTerminationUnless(diverges, input.system, question.refinement, question.ranking);
  answer.verdict.divergence = answer.witness  ? std::optional(answer.witness->asDivergence())
                              : input.isExact ? answer.verdict.divergence
                                              : std::nullopt;
  if (answer.status() == "unknown")
    append(answer.warnings, wrapWarnings(input));
  if (question.wantsCertificate)
    addCertificate(answer, input, question);
}

void findInvariants(const Input& input, const Question& question, InvariantsAnswer& answer) {
  const effort::Scale scale(question.effort);
  requireProgram(input, "invariants");
  answer = {input.system, cfr::reportInvariants(input.system, question.refinement), input.assumptions};
  answer.variables = input.system.inputs();
  answer.warnings = input.warnings;
  if (answer.status() == "unknown")
    append(answer.warnings, wrapWarnings(input));
  if (all(input.system.locations, [](const Location& location) { return location.assertions.empty(); }))
    answer.warnings.push_back((input.model ? "'" + input.function + "'" : "the program") + " has no assertions");
  if (question.assumption) // Its entry is no location of the input.
    answer.system.locations.pop_back();
}

} // namespace phasebound::driver
