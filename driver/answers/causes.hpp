// Where the costs of a project come from, and what keeps its functions from closed bounds.
#pragma once

#include "driver/answers/table.hpp"

namespace phasebound::driver {

/// A symbol, and the functions without a closed bound whose formulas have it.
struct Cause {
  frontend::Symbol symbol;
  std::vector<std::size_t> functions;
  CostKind cost = CostKind::work;

  /// The key of a configuration that would settle it, and its entry, with a placeholder for the user's number. Both
  /// are empty if there is none.
  [[nodiscard]] std::pair<std::string, std::string> statement() const;
};

/// First those that keep the most functions from a closed bound.
[[nodiscard]] std::vector<Cause> causesIn(const ProjectAnswer& table);

/// For each function, its own loop or call that adds the highest class, by the bounds of its loops and callees. Nothing
/// if all are constant. Following the calls leads down to the loop that dominates it.
[[nodiscard]] std::vector<std::optional<c::Landmark>> dominantPlacesIn(const ProjectAnswer& table);

} // namespace phasebound::driver
