#pragma once

#include "phasebound/crs/relations.hpp"
#include "phasebound/frontend/formats/writing.hpp"
#include "phasebound/frontend/text/source.hpp"

namespace phasebound::crs {

/// Whether a JSON text holds cost relations, of any version.
[[nodiscard]] bool holdsRelations(const Source& source);
[[nodiscard]] CostRelations readRelationsJson(const Source& source);
[[nodiscard]] Written writeRelationsJson(const CostRelations& relations);

} // namespace phasebound::crs
