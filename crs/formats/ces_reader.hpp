#pragma once

#include "phasebound/crs/relations.hpp"
#include "phasebound/frontend/text/source.hpp"

namespace phasebound::crs {

/// Reads the Prolog facts of PUBS and CoFloCo: `eq/4`, `entry/1` and `input_output_vars/3`. Without an entry, the
/// first equation's relation is the entry. A call of a relation without equations costs nothing.
[[nodiscard]] CostRelations readCes(const Source& source);

} // namespace phasebound::crs
