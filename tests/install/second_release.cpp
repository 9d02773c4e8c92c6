// A program as a user of the second release wrote it, on the headers of cli/ whose code is now elsewhere.
#include "phasebound/cli/analysis/exportable.hpp"
#include "phasebound/cli/compare/tables.hpp"
#include "phasebound/cli/output/json.hpp"
#include "phasebound/cli/settings/options.hpp"
#include "phasebound/frontend/c/types.hpp"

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
  return works ? 0 : 1;
}
