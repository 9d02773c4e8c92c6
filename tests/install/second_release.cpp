// A program as a user of the second release wrote it, on the headers of cli/ whose code is now elsewhere.
#include "phasebound/cli/analysis/exportable.hpp"
#include "phasebound/cli/compare/tables.hpp"
#include "phasebound/cli/output/json.hpp"
#include "phasebound/cli/settings/options.hpp"
#include "phasebound/frontend/c/program.hpp"
#include "phasebound/frontend/c/types.hpp"
#include "phasebound/frontend/c/unit.hpp"

namespace {

bool knowsEffectsAndTypes() {
  namespace c = phasebound::frontend::c;
  const c::Program program({"store.c", "int g, h; void set(int *p) { g = h; *p = 0; } void top(int *p) { set(p); }"},
                           {});
  const c::Unit& unit = program.unit();
  c::Effects effects;
  effects.add(unit.effectsOf("top"));
  bool passesPointer = false;
  unit.function("top")->forEach([&](const c::Syntax& node) {
    passesPointer = passesPointer || (node.is("CallExpr") && c::Unit::mayPassAFunction(node));
  });
  return effects.touched.size() == 2 && effects.written.size() == 1 && effects.writesMemory && !effects.mayEndTheRun &&
         unit.effectsOf(*unit.function("set")).written == effects.written && passesPointer &&
         c::sizeOf("double[3]") == 24 && c::sizeOf("char *") == sizeof(void*) && !c::sizeOf("int (int)") &&
         c::hasQualifier("const int", "const");
}

} // namespace

int main(int count, char** arguments) {
  using namespace phasebound;
  const cli::Settings settings{
      .command = "analyze", .files = {arguments + 1, arguments + count}, .assumption = cli::Value{"x <= 5"}};
  const cli::File file = cli::open(settings);
  const cli::Input input = cli::inputOf(file, cli::onlyNameOf(file), settings);
  cli::requireProgram(input, settings);
  core::Names warnings;
  const cli::CostAnswer answer{.variables = input.system.inputs(),
                               .analysis = cli::exportable(input, settings, warnings)};
  const frontend::Witness* witness = answer.witness.get();
  const bool works = witness == nullptr && !input.admits({6, 0, 0}) && !cli::followsOutcomes(input, settings) &&
                     jsonReport(answer).find("phasebound.result/1") != std::string::npos &&
                     cli::inTime([] { return cli::choice({"JSON"}, {"text", "json"}); }) == 1 &&
                     cli::Grade::parse("O(n)").value().isSolved() && compared(cli::Results()).pairs.empty() &&
                     rowsTable(cli::Results()).rows.empty() && frontend::c::sizeOf("char[3]") == 3;
  return works && knowsEffectsAndTypes() ? 0 : 1;
}
