// No answer about a C function contradicts its compiled runs.
#include "core/support/budget.hpp"
#include "driver/analysis/sides.hpp"
#include "lowerbound/witness.hpp"
#include "support/c_programs.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/text.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(c_runs_test, Sandbox)

namespace {

using namespace lowerbound;

constexpr std::size_t functionsInAFile = 200;
/// A search that is cut short gives no answer, which is never wrong.
constexpr Work workForAnAnswer = 2'500'000;

/// Every run has these.
const std::map<std::string, Rational> bitFields{{"bits.low", 7}, {"bits.high", -8}};

struct Findings {
  /// By the kind of answer: how many there were, and those that a run contradicts.
  std::map<std::string, std::size_t> answers;
  std::map<std::string, Names> faults;

  void hold(const std::string& kind, const std::string& answer, const CFunction& function,
            const std::function<bool(const CRun&)>& contradicts) {
    ++answers[kind];
    const auto run = std::ranges::find_if(function.runs, contradicts);
    if (run == function.runs.end())
      return;
    const Names inputs =
        mapped(run->inputs, [](const auto& each) { return each.first + "=" + each.second.toString(); });
    faults[kind].push_back(answer + ", but the run from " + joined(inputs, ", ") + " takes " +
                           (run->isEndless ? "endless" : std::to_string(run->steps)) + " steps in\n" + function.text);
  }
};

/// The compiled program makes one choice where `choose` allows any, so such functions are left out.
void holdWitness(const Witness& witness, const Names& names, std::size_t position, CFunction function,
                 Findings& findings) {
  const Rational n = witness.family.first + 1;
  std::map<std::string, Rational> inputs{{"a", 0}, {"b", 0}, {"g", 0}};
  for (std::size_t i = 0; i < names.size(); ++i)
    inputs[names[i]] = witness.inputsAt(n)[i];
  const auto point = witness.family.at(n);
  const auto run =
      has(function.text, "choose") || inputs.size() > 3 || !point ? std::nullopt : compiledRun(position, inputs);
  if (!run)
    return;
  function.runs = {*run};
  const Rational cost = witness.path.cost.at(*point);
  findings.hold(
      witness.cycle ? "endless" : "lower", witness.cycle ? "endless" : "at least " + cost.toString(), function,
      [&](const CRun& own) { return !own.isEndless && !own.isCutOff && (witness.cycle || cost > own.steps); });
}

void holdBounds(const driver::Input& input, const driver::Question& question, std::size_t position,
                const CFunction& function, Findings& findings) {
  const Names& names = input.system.inputs();
  const auto hold = [&](const std::string& kind, const upperbound::Bound& bound, const Guard& condition) {
    findings.hold(kind, toString(bound, names) + " if " + condition.toString(names), function, [&](const CRun& run) {
      const Point point = mapped(
          names, [&](const std::string& name) { return (bitFields.contains(name) ? bitFields : run.inputs).at(name); });
      const auto value = valueAt(bound, point);
      return condition.holdsAt(point) && (run.isEndless || (value && *value < run.steps));
    });
  };
  driver::CostAnswer answer;
  (void)attempt(workForAnAnswer, [&] {
    findBothSides(input, question, answer);
    return true;
  });
  if (const auto& bound = answer.analysis.solution.bound)
    hold("bound", *bound, {});
  if (const auto& conditional = answer.conditional)
    hold("condition", *conditional->analysis.solution.bound, conditional->condition);
  if (answer.witness)
    holdWitness(*answer.witness, names, position, function, findings);
}

void holdAnswers(const driver::File& file, driver::Question question, std::size_t position, const CFunction& function,
                 Findings& findings) {
  const driver::Input input = inputOf(file, function.name, question);
  holdBounds(input, question, position, function, findings);
  const auto terminates = attempt(workForAnAnswer, [&] {
    return termination::proveTermination(input.system, question.refinement, question.ranking).terminates;
  });
  if (terminates.value_or(false))
    findings.hold("terminates", "terminates", function, &CRun::isEndless);
  if (!has(function.text, "assert"))
    return;
  question.task = driver::Task::invariants;
  const auto open = attempt(workForAnAnswer, [&] {
    return cfr::reportInvariants(inputOf(file, function.name, question).system, question.refinement).unprovedCount();
  });
  if (open == 0)
    findings.hold("proved", "proved", function, &CRun::failsAssertion);
}

Findings findingsFor(c::Integers integers, const std::vector<std::size_t>& all) {
  Findings findings;
  for (std::size_t first = 0; first < all.size(); first += functionsInAFile) {
    const std::span some = std::span(all).subspan(first, std::min(functionsInAFile, all.size() - first));
    const CFile compiled = compiledFunctions({some.begin(), some.end()});
    const driver::Question question{.files = {compiled.path}, .integers = integers};
    const driver::File file = open(question);
    for (std::size_t i = 0; i < compiled.functions.size(); ++i)
      holdAnswers(file, question, i, compiled.functions[i], findings);
  }
  for (const auto& [kind, count] : findings.answers)
    BOOST_TEST_MESSAGE(kind << ": " << count << " answers, " << findings.faults[kind].size() << " wrong");
  return findings;
}

} // namespace

BOOST_AUTO_TEST_CASE(no_answer_contradicts_a_compiled_run) {
  Findings findings = findingsFor(c::Integers::c, seeds(200));
  for (const char* kind : {"bound", "condition", "terminates", "proved", "endless", "lower"}) {
    BOOST_TEST(findings.answers[kind] > 0, kind);
    for (const std::string& fault : findings.faults[kind])
      BOOST_ERROR(fault);
  }
}

BOOST_AUTO_TEST_CASE(the_runs_contradict_mathematical_integers) {
  Findings findings = findingsFor(c::Integers::mathematical, seeds(200));
  for (const char* kind : {"bound", "terminates", "proved"})
    BOOST_TEST(!findings.faults[kind].empty(), kind);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
