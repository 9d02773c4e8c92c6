// Prints the bound of a file, through the libraries.
#include "phasebound/frontend/formats/formats.hpp"
#include "phasebound/upperbound/bound/text.hpp"
#include "phasebound/upperbound/strategy.hpp"

#include <iostream>

int main(int count, char** arguments) {
  using namespace phasebound;
  const auto source = frontend::Source::fromFile(count > 1 ? arguments[1] : "-");
  const auto system = frontend::formatNamed(detectFormat(source)).read(source);
  const auto bound = upperbound::analyse(system, {}, {}).solution.bound;
  std::cout << (bound ? toString(*bound, system.inputs()) : "unknown") << "\n";
}
