#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace phasebound::cli {

/// Does what the arguments ask, and returns the exit status: 0 for an answer, 1 for an assertion that is not proved, 2
/// for bad usage or input, and 3 for a fault of this program or of an external solver.
int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors);

} // namespace phasebound::cli
