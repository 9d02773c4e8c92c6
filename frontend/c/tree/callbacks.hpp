// Which functions of a file the code of other files may call. It can call what it has the address of, also long after
// it got that. So addresses are followed from variable to variable, in no order, until they leave the file's sight.
#pragma once

#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c {

struct AddressFlows {
  /// The symbols whose address may get to other files.
  std::vector<std::string> escaping;
  /// For each call through a pointer, the further symbols whose address may get there.
  std::map<const Syntax*, std::vector<std::string>> called;
};

[[nodiscard]] AddressFlows addressFlowsOf(const Syntax& root, const Unit& unit);

} // namespace phasebound::frontend::c
