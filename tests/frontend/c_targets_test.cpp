// For each target, the constants in our bounds are those that its compiler computes.
#include "support/c_target_programs.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_targets_test, Sandbox)

namespace {

constexpr std::size_t programsInAFile = 25;

void checkConstants(const std::string& compiler) {
  const std::vector<std::size_t> all = seeds(200);
  std::size_t equal = 0;
  for (std::size_t first = 0; first < all.size(); first += programsInAFile) {
    const TargetFile file =
        targetFile(compiler, std::span(all).subspan(first, std::min(programsInAFile, all.size() - first)));
    write(
        "compile_commands.json",
        Json::array({{{"directory", std::filesystem::current_path()}, {"file", file.path}, {"command", file.command}}})
            .dump());
    Json table = answerOf({"analyze", "-p", "."});
    Json bounds = boundsIn(table);
    for (const TargetProgram& program : file.programs) {
      const bool isEqual = bounds[program.name] == program.iterations;
      BOOST_TEST(isEqual, file.command << " gives " << program.iterations << ", not " << bounds[program.name]
                                       << ", for\n"
                                       << program.text);
      equal += isEqual ? 1U : 0U;
    }
  }
  BOOST_TEST_MESSAGE(compiler << ": " << equal << " of " << all.size() << " equal");
}

} // namespace

BOOST_AUTO_TEST_CASE(this_machine) {
  checkConstants("gcc");
}

BOOST_AUTO_TEST_CASE(arm, *needs("arm-none-eabi-gcc")) {
  checkConstants("arm-none-eabi-gcc");
}

BOOST_AUTO_TEST_CASE(avr, *needs("avr-gcc")) {
  checkConstants("avr-gcc");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
