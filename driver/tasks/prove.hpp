// Termination and assertions. Each function fills in its answer as it goes, so that what is known at the time limit
// stays.
#pragma once

#include "driver/answers/answers.hpp"

namespace phasebound::driver {

void decideTermination(const Input& input, const Question& question, TerminationAnswer& answer);
/// Throws InputError for cost relations.
void findInvariants(const Input& input, const Question& question, InvariantsAnswer& answer);

} // namespace phasebound::driver
