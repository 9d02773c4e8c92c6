// From what the compiler reports to a frame for each function of the source. The frames on the machine's stack are
// those of some of the active functions, so the sum over all of them is at least the stack:
//
//   - A function that is inlined, or left by a tail call, has no frame there, and only counts too much.
//   - Of clones such as `f.constprop.0` one runs, so the greatest counts. A part such as `f.part.0` runs on top of it.
//   - GCC may merge two functions that do the same. One then has no frame or a thunk's, and takes the other's too.
//   - What a report leaves out is added: the return address, arguments on the stack, alignment, and the red zone.
#pragma once

#include "frontend/c/code/resources.hpp"
#include "frontend/c/reading/stack_usage.hpp"
#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

struct CompiledFile {
  /// As in `arm-none-eabi`.
  std::string target;
  StackUsage usage;
  /// What its object files show. It is empty if there are none.
  ObjectFiles objects;
  /// Those of the unit that it defines or includes.
  Names functions;
  /// Whether it has been read with the flags of its build.
  bool hasOwnFlags = false;
};

[[nodiscard]] Frames framesOf(const Unit& unit, const std::vector<CompiledFile>& files);

} // namespace phasebound::frontend::c
