// Changes of the cost model.
#pragma once

#include "frontend/system.hpp"

namespace phasebound::frontend {

/// Each edge costs what it adds to the parameter `name`. Throws InputError if a location with edges lacks it.
[[nodiscard]] TransitionSystem withCostVariable(TransitionSystem system, const std::string& name);

/// What an answer lists where a cost may be negative.
inline constexpr const char* negativeCostRule = "a negative cost counts as 0, so nothing is given back";

/// Makes each cost 0 wherever it would be negative, so that fusing two edges cannot subtract one from the other. Edges
/// keep their positions, and those for the negative cases follow them. False if no cost can be negative.
bool raiseNegativeCosts(std::vector<Edge>& edges);

/// With a further, last parameter `name` at every location, to which each edge adds its cost. Throws InputError if
/// the name is taken, an edge has several calls, or a cost is no integer.
[[nodiscard]] TransitionSystem withCostAsVariable(TransitionSystem system, const std::string& name);

/// Every edge costs 1, and no run costs less than it did: a cost below 1 rises, and a higher one becomes a chain of
/// edges or a loop that counts it down.
[[nodiscard]] TransitionSystem withUnitCosts(TransitionSystem system);

/// Every edge has a call: one that ended the run leads to a location without edges.
[[nodiscard]] TransitionSystem withExplicitEnds(TransitionSystem system);

} // namespace phasebound::frontend
