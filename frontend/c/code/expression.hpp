#pragma once

#include "core/arithmetic/polynomial.hpp"
#include "core/support/containers.hpp"

namespace phasebound::frontend::c {

/// A polynomial over names of the program.
struct Expression {
  core::Polynomial value;
  core::Names names;
  std::string text;
};

} // namespace phasebound::frontend::c
