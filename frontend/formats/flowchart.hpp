// iRankFinder's .fc format. A transition relates `vars` to `pvars`, and a primed variable that it does not mention
// becomes arbitrary. Nodes may carry `cfr_properties` and `asserts`.
#pragma once

#include "phasebound/frontend/formats/writing.hpp"
#include "phasebound/frontend/text/source.hpp"

namespace phasebound::frontend {

[[nodiscard]] TransitionSystem readFlowchart(const Source& source);
[[nodiscard]] Written writeFlowchart(const TransitionSystem& system);

} // namespace phasebound::frontend
