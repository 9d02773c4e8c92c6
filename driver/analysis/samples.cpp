#include "driver/analysis/samples.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/simulation.hpp"
#include "frontend/c/exact.hpp"
#include "lowerbound/witness.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::driver {
namespace {

constexpr int greatestSize = 20;
constexpr int runsForSize = 40;
constexpr std::size_t stepsOfSample = 20'000;

double plottedValue(const std::optional<upperbound::Bound>& bound, const Point& inputs) {
  constexpr double huge = 1e300;
  const auto value = bound ? valueAt(*bound, inputs) : 0;
  return value ? value->toDouble() : huge;
}

/// The runs of the family are real ones, so they are samples too.
void addFamily(const Witness& witness, const std::optional<upperbound::Bound>& bound, std::vector<Sample>& samples) {
  for (int step = 0; step <= greatestSize; ++step) {
    const Rational n = witness.family.first + step;
    const Point inputs = witness.inputsAt(n);
    Rational size;
    for (const Rational& input : inputs)
      size = std::max(size, input.abs());
    const auto run = size <= greatestSize ? witness.replay(n, stepsOfSample) : std::nullopt;
    if (!run || run->isCutOff)
      continue;
    Sample& sample = samples[static_cast<std::size_t>(size.toInt().value_or(0))];
    const double cost = run->cost.toDouble();
    if (cost > sample.cost)
      sample = {.cost = cost, .bound = plottedValue(bound, inputs)};
    sample.lower = std::max(cost, sample.lower.value_or(0));
  }
}

Sample sampleOf(const TransitionSystem& system, const std::optional<upperbound::Bound>& bound, int size,
                const RunFrom& runFrom) {
  const Interpreter interpreter(system);
  Random random; // the default seed, for the same plot each time
  Sample best;
  (void)attempt(effort::runsForReport, [&] {
    for (int i = 0; i < runsForSize && !best.isCutOff; ++i) {
      const Point inputs = mapped(system.inputs(), [&](const std::string&) {
        return Rational(std::array{size, size, 0, -size, size - 1, randomBetween(random, 0, size)}.at(random() % 6));
      });
      const Run run = runFrom ? runFrom(inputs, stepsOfSample) : interpreter.randomRun(inputs, random, stepsOfSample);
      if (run.cost.toDouble() > best.cost)
        best = {.cost = run.cost.toDouble(), .bound = plottedValue(bound, inputs), .isCutOff = run.isCutOff};
    }
    return true;
  });
  return best;
}

} // namespace

std::vector<Sample> samplesOf(const TransitionSystem& system, const std::optional<upperbound::Bound>& bound,
                              const Witness* witness, const RunFrom& runFrom) {
  std::vector<Sample> samples;
  for (int size = 0; size <= greatestSize; ++size)
    samples.push_back(sampleOf(system, bound, size, runFrom));
  if (witness != nullptr && witness->kind < Witness::Kind::unbounded)
    addFamily(*witness, bound, samples);
  return samples;
}

RunFrom evaluationFor(const CostAnswer& answer, const Input& input) {
  if (!isForRelations(input, answer))
    return {};
  return [&input](const Point& inputs, std::size_t mostSteps) {
    const crs::Evaluation found = evaluatedAt(input, inputs, 1, mostSteps);
    return Run{.cost = found.cost, .isCutOff = found.isCutOff};
  };
}

bool isOverApproximated(const Input& input) {
  return input.model ? !c::isModelledExactly(*input.model) : !all(input.system.edges, &Edge::isExact);
}

std::optional<TransitionSystem> refinedForReport(const Input& input, const Question& question) {
  cfr::Options options = question.refinement;
  options.schemes.before = options.schemes.before || options.schemes.automatic;
  return attempt(effort::refinementForReport, [&] { return cfr::refined(input.system, options); });
}

} // namespace phasebound::driver
