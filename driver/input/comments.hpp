// Statements that stand in the source, so that they move with the code. Each is a comment on the line of its loop or
// function, or right above it:
//
//     while (!*ready) {}  // phasebound: iterations <= 1000
//     /* phasebound: calls <= length(text) */
//     /* phasebound: depth <= 20 */
//     /* phasebound: cost <= 2*n + 1 */
#pragma once

#include "driver/input/project.hpp"

namespace phasebound::driver {

/// Fills in the project's statements. One that is malformed, or is about nothing, gets a warning.
void findStatements(Project& project);

} // namespace phasebound::driver
