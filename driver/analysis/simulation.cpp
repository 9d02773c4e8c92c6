#include "driver/analysis/simulation.hpp"

#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/analysis/samples.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/exact.hpp"
#include "lowerbound/witness.hpp"
#include "upperbound/solver/switches.hpp"

namespace phasebound::driver {
namespace {

/// In the system of a peak, a run pays its level by an edge that stops it. This tries those at each step of one run.
class PeakWatch {
public:
  explicit PeakWatch(const TransitionSystem& system) : system_(system), stops_(system.locations.size()) {
    std::vector<bool> goesOn(system.locations.size());
    for (const Edge& edge : system.edges)
      goesOn[edge.source] = true;
    for (const Edge& edge : system.edges)
      if (!any(edge.calls, [&](const Call& call) -> bool { return goesOn[call.target]; }))
        stops_[edge.source].push_back(&edge);
  }

  void see(const Move& move) {
    const Edge& taken = system_.edges[move.edge];
    const Point state(move.values.begin(),
                      move.values.begin() + std::ssize(system_.locations[taken.source].parameters));
    for (const Edge* stop : stops_[taken.source])
      for (const Point& values : solutionsOf(*stop, state, 1).value_or(std::vector<Point>()))
        highest = std::max(highest, paid_ + stop->cost.at(values));
    paid_ += taken.cost.at(move.values);
  }

  Rational highest;

private:
  const TransitionSystem& system_;
  std::vector<std::vector<const Edge*>> stops_;
  Rational paid_;
};

void runAtRandom(const Input& input, const Question& question, const Point& inputs, CostAnswer& answer) {
  const Interpreter interpreter(input.system);
  Run& worst = answer.run.emplace();
  Random random(question.seed);
  (void)inTime([&] {
    for (; answer.runCount < question.runs && !worst.isCutOff; ++answer.runCount) {
      PeakWatch peak(input.system);
      const Run run = interpreter.randomRun(inputs, random, question.mostSteps, [&](const Move& move) {
        if (asksForPeak(question))
          peak.see(move);
      });
      worst = {std::max({worst.cost, run.cost, peak.highest}), run.steps, run.isCutOff};
    }
    const auto highest = worst.isCutOff ? std::nullopt : attempt(effort::searchOfAllRuns, [&] {
                                                           return interpreter.worstCost(inputs);
                                                         }).value_or(std::nullopt);
    worst.cost = std::max(worst.cost, highest.value_or(0));
    answer.isSearched = highest.has_value();
    answer.isExhaustive = highest && all(input.system.edges, [](const Edge& edge) { return edge.auxiliaries.empty(); });
    return true;
  });
}

void evaluate(const Input& input, const Question& question, const Point& parameters, CostAnswer& answer) {
  Run& worst = answer.run.emplace(Run{.isCutOff = true});
  // A search that ends soon is worth repeating with more values.
  (void)inTime([&] {
    for (const int reach : {1, 4, 16}) {
      const crs::Evaluation found = evaluatedAt(input, parameters, reach, question.mostSteps);
      worst = {.cost = std::max(worst.cost, found.cost), .isCutOff = found.isCutOff};
      answer.isSearched = !found.isCutOff;
      answer.isExhaustive = answer.isSearched && !found.hasOpenChoices;
      if (found.isCutOff || !found.hasOpenChoices)
        break;
    }
    return true;
  });
}

/// False unless the parameters decide the whole run of the C function.
bool runFunction(const Input& input, const Question& question, const Point& inputs, CostAnswer& answer) {
  if (question.integers != c::Integers::c || !costModelOf(question).countsSteps())
    return false;
  const auto cost = inTime([&] {
                      return observedAt(input, inputs, question, effort::executionPerStep * question.mostSteps).cost;
                    }).value_or(std::nullopt);
  if (cost)
    answer.run = Run{.cost = *cost};
  answer.isSearched = answer.isExhaustive = cost.has_value();
  return cost.has_value();
}

void replay(const Question& question, CostAnswer& answer) {
  const auto& witness = answer.witness;
  if (!witness) {
    answer.warnings.emplace_back("there is no witness to replay");
    return;
  }
  const Rational size = std::max(Rational(question.replay.value_or(0)), witness->family.first);
  answer.at = witness->inputsAt(size);
  answer.run = inTime([&] { return witness->replay(size, question.mostSteps); }).value_or(std::nullopt);
  if (!answer.run)
    answer.warnings.emplace_back("the witness could not be replayed at this size");
}

} // namespace

bool isForRelations(const Input& input, const CostAnswer& answer) {
  return input.isRelations || (input.relations && contains(answer.analysis.refinements, upperbound::outcomesName));
}

crs::Evaluation evaluatedAt(const Input& input, const Point& parameters, int reach, std::size_t mostSteps) {
  if (!input.admits(parameters))
    return {};
  const crs::CostRelations& relations = *input.relations;
  const Point inputs =
      mapped(relations.relations[relations.entry].inputs(), [&](Var position) { return parameters[position]; });
  return crs::evaluated(relations, inputs, reach, mostSteps);
}

void simulate(const Input& input, const Question& question, CostAnswer& answer) {
  const Stage stage("simulation");
  if (question.replay)
    return replay(question, answer);
  const bool hasFurtherRuns = isOverApproximated(input);
  if (!answer.at || (hasFurtherRuns && input.model && runFunction(input, question, *answer.at, answer)))
    return;
  answer.isRunOfModel = hasFurtherRuns;
  (isForRelations(input, answer) ? evaluate : runAtRandom)(input, question, *answer.at, answer);
}

} // namespace phasebound::driver
