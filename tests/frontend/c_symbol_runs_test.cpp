// No relative bound is below the work of a compiled run, with each symbol at its value in that run.
#include "support/c_symbol_programs.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_symbol_runs_test, Sandbox)

namespace {

/// The inputs and symbols of the first run that costs more than `claim`, or nothing. Each symbol is `share` of its
/// value.
std::string faultOf(const Json& answer, const Json& claim, const MemoryFunction& function, int share = 1) {
  for (const MemoryRun& run : function.runs)
    if (const auto value = boundAt(run, answer, claim, run.work, share); value && *value < run.work)
      return "work " + std::to_string(run.work) + " at " + inputsOf(run, answer, claim);
  return "";
}

} // namespace

BOOST_AUTO_TEST_CASE(no_relative_bound_is_below_a_compiled_run) {
  constexpr std::size_t functionsInFile = 40;
  const std::vector<std::size_t> all = seeds(functionsInFile);
  std::map<std::string, std::size_t> counts;
  for (std::size_t first = 0; first < all.size(); first += functionsInFile) {
    const std::span some = std::span(all).subspan(first, std::min(functionsInFile, all.size() - first));
    const auto functions = compiledSymbolFunctions({some.begin(), some.end()});
    // Refinement is tested elsewhere, and would take most of the time.
    const Json table =
        answerOf({"analyze", "symbols.c", "--cfr", "none", "--disable", "conditions,witnesses,summation"});
    for (const Json& answer : table["functions"]) {
      const auto function = std::ranges::find(functions, answer["function"].get<std::string>(), &MemoryFunction::name);
      if (function == functions.end())
        continue;
      const Json claim = answer.contains("bound") ? answer : answer.value("relative", Json());
      BOOST_TEST(claim.contains("bound"), answer.dump() << function->text);
      if (!claim.contains("bound"))
        continue;
      ++counts[answer.contains("bound") ? "closed bounds" : "relative bounds"];
      for (const Json& symbol : claim.value("symbols", Json::array()))
        ++counts["symbols for a " + symbol["kind"].get<std::string>()];
      counts["bounds that half of each symbol would break"] += faultOf(answer, claim, *function, 2).empty() ? 0U : 1U;
      const std::string fault = faultOf(answer, claim, *function);
      BOOST_TEST(fault.empty(), claim["bound"]["text"] << " is below " << fault << " in\n" << function->text);
    }
  }
  for (const auto& [kind, count] : counts)
    BOOST_TEST_MESSAGE(kind << ": " << count);
  BOOST_TEST(counts["bounds that half of each symbol would break"] >= all.size() / 10);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
