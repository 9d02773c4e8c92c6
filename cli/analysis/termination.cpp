#include "cli/analysis/termination.hpp"

#include "cli/analysis/function.hpp"
#include "cli/analysis/lower.hpp"

namespace phasebound::cli {

void decideTermination(const Input& input, const Settings& settings, TerminationAnswer& answer) {
  constexpr Work workForDivergence = 12'000'000;
  answer.warnings = input.warnings;
  answer.variables = input.system.inputs();
  answer.assumptions = input.assumptions;
  std::optional<WitnessSearch> search;
  const auto diverges = [&] {
    if ((search = divergenceSearch(input, settings)))
      search->improve(workForDivergence);
    return search && realWitnessOf(*search, input);
  };
  answer.verdict = termination::proveTerminationUnless(diverges, input.system, settings.refinement, settings.ranking);
  answer.witness = search ? realWitnessOf(*search, input) : nullptr;
  answer.verdict.divergence = answer.witness  ? std::optional(answer.witness->asDivergence())
                              : input.isExact ? answer.verdict.divergence
                                              : std::nullopt;
  if (answer.status() == "unknown")
    append(answer.warnings, wrapWarnings(input));
}

} // namespace phasebound::cli
