// No bound of a peak is below what a compiled run holds.
#include "support/c_peak_programs.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

#include <cmath>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_peak_runs_test, Sandbox)

namespace {

constexpr std::size_t peakFunctionsInFile = 20;

struct PeakTally {
  std::map<std::string, std::size_t> counts;
  /// For each closed bound above 0, its least quotient by what a run has reached.
  std::vector<double> ratios;

  /// `claim` is about what the runs have under `key`.
  void check(const Json& answer, const Json& claim, const MemoryFunction& function, const std::string& key) {
    double least = HUGE_VAL;
    for (const MemoryRun& run : function.runs) {
      const Rational& reached = run.inputs.at(key);
      const auto value = boundAt(
          run, answer, claim,
          key == "held" ? 0 : run.inputs.at(key == "heap" ? "allocated" : key) + (key == "ticks" ? 100'000 : 0));
      if (value && *value < reached) {
        BOOST_ERROR(key << ": " << claim["bound"]["text"] << " is below " << reached.toString() << " at "
                        << inputsOf(run, answer, claim) << " in\n"
                        << function.text);
        return;
      }
      if (value && reached > 0)
        least = std::min(least, (*value / reached).toDouble());
    }
    ++counts[key + (claim.contains("symbols") ? ", relative" : ", closed")];
    counts[key + ", reached by a run"] += least == 1 ? 1U : 0U;
    if (!claim.contains("symbols") && least != HUGE_VAL)
      ratios.push_back(least);
  }

  void checkAll(const std::vector<MemoryFunction>& functions, const std::string& cost, Words arguments) {
    // Refinement is tested elsewhere, and would take most of the time.
    append(arguments, Words{"peaks.c", "--cost", cost, "--cfr", "none", "--disable", "conditions", "--effort", "0.2"});
    arguments.insert(arguments.begin(), "analyze");
    const Json table = answerOf(arguments);
    for (const Json& answer : table["functions"]) {
      BOOST_TEST(!has(answer.dump(), "its analysis failed"), answer.dump());
      const auto function = std::ranges::find(functions, answer["function"].get<std::string>(), &MemoryFunction::name);
      if (function == functions.end())
        continue;
      for (const Json& claim : {answer, answer.value("conditional", Json()), answer.value("relative", Json())})
        if (claim.contains("bound"))
          check(answer, claim, *function, cost);
      if (answer.contains("held"))
        check(answer, {{"bound", answer["held"]}}, *function, "held");
    }
  }

  void report() const {
    for (const auto& [kind, count] : counts)
      BOOST_TEST_MESSAGE(kind << ": " << count);
  }
};

void forEachFileOfPeaks(std::size_t count, bool isForStack,
                        const std::function<void(const std::vector<MemoryFunction>&)>& job) {
  const std::vector<std::size_t> all = seeds(count);
  for (std::size_t first = 0; first < all.size(); first += peakFunctionsInFile) {
    const std::span some = std::span(all).subspan(first, std::min(peakFunctionsInFile, all.size() - first));
    job(compiledPeakFunctions({some.begin(), some.end()}, isForStack));
  }
}

} // namespace

BOOST_AUTO_TEST_CASE(no_bound_is_below_a_counting_allocator_or_a_depth_counter) {
  PeakTally tally;
  std::size_t files = 0;
  forEachFileOfPeaks(peakFunctionsInFile / 2, false, [&](const auto& functions) {
    for (const char* cost : {"depth", "heap", files++ % 2 == 0 ? "ticks" : "allocated"})
      tally.checkAll(functions, cost, {"--peak"});
  });
  tally.report();
  for (const std::string cost : {"depth", "heap", "ticks"})
    BOOST_TEST(tally.counts[cost + ", reached by a run"] > 0U, cost);
}

#ifdef __x86_64__
BOOST_AUTO_TEST_CASE(no_bound_is_below_a_measured_stack) {
  std::map<std::string, PeakTally> tallies;
  forEachFileOfPeaks(peakFunctionsInFile / 2, true, [&](const auto& functions) {
    for (const std::string command : {"gcc -O0", "gcc -Os", "gcc -O2", "clang -O0", "clang -Os", "clang -O2"}) {
      Words options = statedFramesOfDriver();
      append(options, Words{"--compiler", command.substr(0, command.find(' '))});
      tallies[command].checkAll(withMeasuredStacks(functions, command), "stack", options);
    }
  });
  for (const auto& each : std::map(tallies))
    append(tallies["all builds"].ratios, each.second.ratios);
  for (auto& [command, tally] : tallies) {
    BOOST_REQUIRE(!tally.ratios.empty());
    std::ranges::sort(tally.ratios);
    BOOST_TEST_MESSAGE(command << ": the median of bound / measured is " << tally.ratios[tally.ratios.size() / 2]);
    tally.report();
    BOOST_TEST(tally.ratios[0] < 1.5);
  }
}
#endif

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
