// What a C function may still hold of the heap when it returns.
#pragma once

#include "driver/analysis/answering.hpp"

namespace phasebound::driver {

/// For an answer about the heap. `model` is the one that its bound is of, or null. It is the peak where nothing less is
/// found, and stays empty where that has no bound either.
void addHeld(Answered& answered, const c::Model* model, const Question& question);

} // namespace phasebound::driver
