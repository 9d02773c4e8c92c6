// Gives an answer its proof, once the checker has accepted that.
#pragma once

#include "driver/answers/answers.hpp"

namespace phasebound::driver {

/// With `onlyCertified`, each part of the answer that has no proof is weakened until it has one, or left out.
void addCertificate(CostAnswer& answer, const Input& input, const Question& question);
void addCertificate(TerminationAnswer& answer, const Input& input, const Question& question);

/// Whether the checker accepts a proof of `bound` for the question of `answer`.
[[nodiscard]] bool hasPotentialWithin(upperbound::Bound bound, const CostAnswer& answer, const Input& input,
                                      const Question& question);

} // namespace phasebound::driver
