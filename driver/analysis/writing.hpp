// What `refine` and `export` write.
#pragma once

#include "driver/input/input.hpp"
#include "frontend/formats/writing.hpp"

namespace phasebound::driver {

/// The time limit for reading, refining and writing. It is a little above the question's own.
[[nodiscard]] std::optional<double> timeToWrite(const Question& question);
/// Throws InputError unless the question names a format that their command writes.
std::string targetOf(const Question& question);

[[nodiscard]] Written refinedText(const Input& input, const Question& question);
[[nodiscard]] Written exportedText(const Input& input, const Question& question);

} // namespace phasebound::driver
