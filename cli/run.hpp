#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace phasebound::cli {

/// Does what the arguments ask, and returns the exit status: 0 for an answer, 1 for a check that did not hold, 2 for
/// bad usage or input, and 3 for a fault of this program or of a tool that it runs. `batch` runs its jobs through the
/// running executable, which must pass its arguments here.
int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors,
        bool errorsAreTerminal = false);

} // namespace phasebound::cli
