// A program as a user of the first release wrote it. It reads each field of a solution that this release filled.
#include "phasebound/frontend/formats/koat.hpp"
#include "phasebound/upperbound/strategy.hpp"

#include <iostream>

int main(int count, char** arguments) {
  using namespace phasebound;
  if (count != 2)
    return 2;
  const auto source = frontend::Source::fromFile(arguments[1]);
  const auto analysis = upperbound::analyse(frontend::readKoat(source), {}, {});
  const upperbound::Solution& solution = analysis.solution;
  bool isFilled = solution.bound && !solution.loops.at(0).origins.empty();
  for (const upperbound::Derivation& each : solution.derivations)
    isFilled = isFilled && !each.technique.empty() && !each.bound.empty() && !each.procedure.empty() &&
               !each.functions.at(0).location.empty() && !each.counted.at(0).location.empty() &&
               !each.counted.at(0).condition.empty() && each.counted.at(0).weight > 0 && !each.lines().empty();
  std::cout << solution.derivations.at(0).functions.at(0).text << "\n";
  return isFilled ? 0 : 1;
}
