#include <fstream>
#include <iostream>
#include <phasebound/phasebound.hpp>

// Its arguments are a baseline, the file for the new result, and files of C.
int main(int count, char** arguments) {
  using namespace phasebound;
  const CostTable table = Program::read({arguments + 3, arguments + count}).analyseFunctions();
  for (const FunctionCost& each : table.functions)
    std::cout << each.function << ": " << (each.answer.bound.empty() ? each.answer.status : each.answer.bound) << "\n";
  std::ofstream(arguments[2]) << table.json;
  const Changes changes = compareResults({arguments[1], arguments[2]});
  for (const Regression& each : changes.regressions)
    std::cout << each.file << ":" << each.line << ": " << each.message << "\n";
  return changes.passes ? 0 : 1;
}
