// Evaluates cost relations by their definition, with none of the solver's code.
#pragma once

#include "phasebound/crs/relations.hpp"

#include <optional>

namespace phasebound::tests {

/// The highest cost of any evaluation of the entry, complete or cut short. A variable that nothing determines takes
/// the values from -reach to reach. Throws OutOfBudget if there are too many.
core::Rational worstEvaluation(const crs::CostRelations& relations, const core::Point& inputs, int reach);

} // namespace phasebound::tests
