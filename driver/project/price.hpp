#pragma once

#include "frontend/c/summary.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::driver {

/// At least `bound`, in the form that a summary has. With `mayCoarsen`, a logarithm or a root counts as its operand.
/// Nothing if there is no such form.
[[nodiscard]] std::optional<frontend::c::Price> priceOf(const upperbound::Bound& bound, bool mayCoarsen);

} // namespace phasebound::driver
