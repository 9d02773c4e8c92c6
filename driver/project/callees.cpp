#include "driver/project/callees.hpp"

#include "core/support/effort.hpp"
#include "driver/input/project.hpp"
#include "driver/project/price.hpp"
#include "driver/relative/solving.hpp"
#include "frontend/c/lowering/opaque.hpp"
#include "frontend/c/memory/regions.hpp"
#include "frontend/c/model.hpp"
#include "upperbound/bound/rewriting.hpp"
#include "upperbound/bound/shorten.hpp"

namespace phasebound::driver {
namespace {

/// A longer formula is only named in its callers.
constexpr std::size_t mostTermsOfPrice = 8;

std::string packedSummary(const c::Model& model, const std::optional<c::Price>& price) {
  auto summary =
      price ? attempt(effort::summary, [&] { return model.summary(*price); }).value_or(std::nullopt) : std::nullopt;
  return summary ? c::packed(std::move(*summary)) : "";
}

std::string relativeSummaryOf(const Analysed& analysed, const FunctionParts& parts) {
  const RelativeBound& own = parts.answer.own;
  const bool hasInputs = any(variablesOf(own.bound), [&](Var each) { return each < own.inputs.size(); });
  if (hasInputs && own.bound.terms().size() <= mostTermsOfPrice)
    if (std::string summary = packedSummary(*parts.model, priceOf(own.bound, true, own.inputs.size(), own.symbols));
        !summary.empty())
      return summary;
  const Input& input = analysed.answered.input;
  const c::op::CountWork whole =
      wholeCostOf(*input.project->unit->function(analysed.answered.answer.function), *input.knowledge);
  return packedSummary(*parts.model, c::Price{whole.work, {}, whole.symbols});
}

} // namespace

void KnownCallees::note(const std::string& function, ForCallers known) {
  if (!known.summary.empty())
    (*allSummaries_)[function] = (*summaries_)[function] = c::unpacked(known.summary);
  if (!known.relativeSummary.empty())
    (*allSummaries_)[function] = c::unpacked(known.relativeSummary);
  if (known.anyCall)
    anyCalls_[function] = std::move(*known.anyCall);
}

RelativeBound KnownCallees::writtenOut(const RelativeBound& bound, FunctionParts& parts,
                                       const std::function<bool(const std::string&)>& isBelow) const {
  RelativeBound result = driver::writtenOut(bound, [&](const Symbol& symbol) -> const AnyCall* {
    const auto found = anyCalls_.find(symbol.function);
    if (found == anyCalls_.end() || !isBelow(symbol.function))
      return nullptr;
    for (const std::string& assumption : found->second.assumptions)
      appendNew(parts.assumptions, assumption);
    append(parts.uncounted, found->second.uncounted);
    return &found->second;
  });
  sortUnique(parts.uncounted);
  for (Symbol& symbol : result.symbols)
    symbol.reason = symbol.reason.empty() ? "its body cannot be followed" : symbol.reason;
  return result;
}

bool holdsForAnyCall(const CostAnswer& answer) {
  const auto& bound = answer.analysis.solution.bound;
  return bound && bound->isConstant() && !answer.conditional && !any(answer.assumptions, c::isAboutInputs);
}

bool hasLimitInIt(const CostAnswer& answer) {
  return hasNumberOf(digitsOfLimit, answer.analysis.solution.bound.value_or(0));
}

ForCallers forCallersOf(const Analysed& analysed, bool mayCoarsen) {
  const CostAnswer& answer = analysed.answered.answer;
  const auto& bound = answer.analysis.solution.bound;
  const auto& parts = analysed.parts;
  const c::Model* model = analysed.isByParts ? parts.value().model.get() : analysed.answered.input.model.get();
  ForCallers result;
  if (bound && model != nullptr && !answer.conditional)
    result.summary = packedSummary(*model, priceOf(*bound, mayCoarsen));
  if (parts && (result.summary.empty() || hasLimitInIt(answer)))
    result.relativeSummary = relativeSummaryOf(analysed, *parts);
  if (parts && parts->answer.anyCall) {
    result.anyCall = anyCallOf(*parts->answer.anyCall);
    result.anyCall->assumptions =
        filtered(parts->assumptions, [&](const std::string& each) { return !c::isAboutInputs(each); });
    result.anyCall->uncounted = parts->uncounted;
  }
  if (holdsForAnyCall(answer) && !(result.anyCall && hasLimitInIt(answer)))
    result.anyCall = {bound->constant(), {}, answer.assumptions, answer.uncounted};
  return result;
}

} // namespace phasebound::driver
