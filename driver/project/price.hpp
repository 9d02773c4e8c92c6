#pragma once

#include "frontend/c/summary.hpp"
#include "frontend/symbol.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::driver {

/// At least `bound`, in the form that a summary has. With `mayCoarsen`, a logarithm or a root counts as its operand.
/// Nothing if there is no such form. The variables from `inputCount` on are `symbols`.
[[nodiscard]] std::optional<frontend::c::Price> priceOf(const upperbound::Bound& bound, bool mayCoarsen,
                                                        std::size_t inputCount = SIZE_MAX,
                                                        const std::vector<frontend::Symbol>& symbols = {});

} // namespace phasebound::driver
