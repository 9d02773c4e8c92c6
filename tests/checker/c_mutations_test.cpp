// Whatever the checker still accepts, after a change to the types of a C program or to the options of a claim, holds of
// the compiled program.
#include "checker/terms.hpp"
#include "frontend/text/scope.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/parse.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_mutations_test, Sandbox)

namespace {

const std::string inputType = "«int|int|unsigned|long|short|unsigned char|signed char»";
/// The parts of a question: the types of `n`, `c` and `i`, the test, the body, the assumption and the integers.
const Names choicesOfParts{inputType,
                           inputType,
                           "«long|int|unsigned|unsigned char»",
                           "«<|<|<=|!=»",
                           "«|if (i > c) break;|if (c > 0) i--;|if (c > 5) i++;»",
                           "«0 <= 0|0 <= 0|n <= c|n <= 5|c <= 0|n >= 0»",
                           "«c|c|c|mathematical»"};
constexpr std::size_t assumptionPart = 5;
constexpr std::size_t integersPart = 6;
constexpr long mostSteps = 100'000;

std::string programOf(const Names& parts, const std::string& counting = "") {
  return "void f(" + parts[0] + " n, " + parts[1] + " c) { for (" + parts[2] + " i = 0; i " + parts[3] + " n; i++) { " +
         counting + parts[4] + " } }\n";
}

/// The steps of the compiled run, up to `mostSteps`. Nothing if the types do not hold the inputs.
std::optional<long> stepsOf(const Point& inputs) {
  const auto run = core::run({"./a.out", inputs[0].toString(), inputs[1].toString()});
  return run.exitStatus == 0 ? std::optional(std::stol(run.output)) : std::nullopt;
}

void compile(const Names& parts) {
  write("run.c", "#include <stdio.h>\n#include <stdlib.h>\nlong steps;\n" +
                     programOf(parts, "if (++steps == " + std::to_string(mostSteps) + ") return; ") +
                     "int main(int count, char **words) { long n = atol(words[1]), c = atol(words[2]);\n"
                     "  if ((" +
                     parts[0] + ")n != n || (" + parts[1] +
                     ")c != c) return 1;\n"
                     "  f(n, c); printf(\"%ld\", steps); }");
  BOOST_REQUIRE(shell("gcc run.c").exitStatus == 0);
}

void checkClaim(const Json& claim, const Names& parts) {
  const Names names{"n", "c"};
  const auto isAssumed = [&](const Point& inputs) {
    return any(parseFormula("assume", parts[assumptionPart], names),
               [&](const Guard& guard) { return guard.holdsAt(inputs); });
  };
  // A run that wraps around is no run over the mathematical integers, so only their inputs are held to the types.
  const bool wraps = parts[integersPart] == "c";
  for (const int n : claim.contains("bound") && wraps ? std::vector{-1, 0, 5, 127, 255, 300} : std::vector<int>())
    for (const int c : {0, 7, 300})
      if (const auto steps = isAssumed({n, c}) ? stepsOf({n, c}) : std::nullopt)
        BOOST_TEST((*steps <= valueAt(upperbound::parseBound(claim["bound"]["text"], names), {n, c}).value()),
                   n << ", " << c);
  const auto checkRun = [&](const Point& inputs, const Rational& least) {
    const auto steps = stepsOf(inputs);
    BOOST_TEST((isAssumed(inputs) && steps && (!wraps || least <= *steps)), inputs[0].toString()
                                                                                << ", " << inputs[1].toString());
  };
  if (claim.contains("divergence"))
    checkRun(
        mapped(names,
               [&](const auto& name) { return Rational(claim["divergence"]["inputs"][name].template get<long>()); }),
        mostSteps);
  if (!claim.contains("lower") || claim["lower"]["kind"] == "infinite")
    return;
  const Json& family = claim["lower"];
  for (const long member : {family["from"].get<long>(), 40'000L}) {
    const auto valueOf = [&](const Json& term) {
      return checker::Terms().read(term.get<std::string>(), Names{family["parameter"].get<std::string>()}).at({member});
    };
    checkRun({valueOf(family["inputs"]["n"]), valueOf(family["inputs"]["c"])},
             std::min(valueOf(family["cost"]), Rational(mostSteps)));
  }
}

} // namespace

BOOST_AUTO_TEST_CASE(what_is_still_accepted_holds_of_the_compiled_program) {
  std::map<bool, std::size_t> verdicts;
  for (const std::size_t seed : seeds(12)) {
    Random random(seed);
    const Names first = mapped(choicesOfParts, [&](const std::string& choices) { return filledIn(choices, random); });
    std::filesystem::remove("proof.json");
    answerOf({"analyze", write("a.c", programOf(first)), "--assume", first[assumptionPart], "--integers",
              first[integersPart], "--certificate", "proof.json"});
    for (std::size_t part = 0; part < first.size() && std::filesystem::exists("proof.json"); ++part) {
      Names parts = first;
      parts[part] = filledIn(choicesOfParts[part], random);
      Json proof = Json::parse(read("proof.json"));
      Json& claim = proof["claim"];
      claim["options"].update({{"assume", {parts[assumptionPart]}}, {"integers", {parts[integersPart]}}});
      // A forger lists whatever the translation may ask for.
      for (const char* assumption : {"signed arithmetic does not overflow", "unsigned inputs are not negative",
                                     "integers are mathematical: nothing overflows or wraps around",
                                     "for the lower bound, the types above 16 bits have no ends"})
        claim["assumptions"].push_back(assumption);
      const bool isAccepted =
          phasebound({"check", write("b.c", programOf(parts)), write("changed.json", proof.dump())}).exitStatus == 0;
      BOOST_TEST((isAccepted || parts != first), programOf(parts) << claim);
      verdicts[isAccepted] += parts != first ? 1U : 0U;
      if (!isAccepted)
        continue;
      compile(parts);
      BOOST_TEST_CONTEXT(programOf(parts) << claim) {
        checkClaim(claim, parts);
      }
    }
  }
  BOOST_TEST_MESSAGE("accepted: " << verdicts[true] << ", rejected: " << verdicts[false]);
  BOOST_TEST((verdicts[true] > 0 && verdicts[false] > 0));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
