#include "upperbound/sizes/closed_form.hpp"

#include "core/recurrence/solvable_loop.hpp"
#include "core/support/effort.hpp"
#include "upperbound/procedure/charges.hpp"

namespace phasebound::upperbound {
namespace {

/// The greatest value of the orbit in `iterations` after the step `entry`.
std::optional<Bound> peakAfter(Sizes& sizes, std::size_t entry, const Orbit& orbit, std::size_t period,
                               const Bound& iterations) {
  std::vector<ClosedForm> forms;
  for (std::size_t i = 0; i < orbit.warmUp(); ++i)
    forms.push_back({{1, 0, orbit.after(i)}});
  for (std::size_t residue = 0; residue < period; ++residue) {
    auto form = orbit.closedForm(orbit.warmUp() + residue, period);
    if (!form)
      return std::nullopt;
    forms.push_back(std::move(*form));
  }
  const Bound periods = iterations * (Rational(1) / period);
  Bound peak;
  for (const ClosedForm& form : forms) {
    Bound sum;
    for (const auto& [base, power, coefficient] : form) {
      const auto size = absoluteAfter(sizes, entry, coefficient);
      if (!size)
        return std::nullopt;
      sum += *size * periods.pow(power) * Bound::power(base, periods);
    }
    peak = Bound::max(peak, sum);
  }
  return peak;
}

} // namespace

std::optional<Bound> absoluteAfter(Sizes& sizes, std::size_t index, const Polynomial& polynomial) {
  const Step& step = sizes.procedure().step(index);
  return sizes.absoluteOnStep(index, polynomial.composed(mapped(step.updates, [&](const LinearExpr& value) {
    return restored(value, step.products);
  })));
}

std::optional<Size> sizeByClosedForm(Sizes& sizes, std::size_t index, const LinearExpr& expr) {
  const Procedure& procedure = sizes.procedure();
  const Step& asked = procedure.step(index);
  const StepSet loop = filtered(procedure.incoming(asked.source),
                                [&](std::size_t step) { return procedure.step(step).source == asked.source; });
  const Polynomial polynomial = restored(expr, asked.products);
  if (loop.empty() || polynomial.dimension() > asked.arity)
    return std::nullopt;
  const auto orbit = attempt(effort::closedFormOfSize, [&] {
                       return Orbit::of(polynomial, sharedUpdate(procedure.steps(), loop));
                     }).value_or(std::nullopt);
  const auto period = orbit ? orbit->period() : std::nullopt;
  if (!orbit || !period || orbit->after(1) == polynomial)
    return std::nullopt;
  Amounts once;
  for (const std::size_t step : loop)
    once[step] = 1;
  const auto iterations = procedure.total(once);
  if (!iterations)
    return std::nullopt;
  Bound peak;
  for (const std::size_t entry : entriesOf(procedure, {asked.source}, loop)) {
    const auto size = peakAfter(sizes, entry, *orbit, *period, *iterations);
    if (!size)
      return std::nullopt;
    peak = Bound::max(peak, *size);
  }
  return Size(peak);
}

} // namespace phasebound::upperbound
