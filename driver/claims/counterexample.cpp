#include "driver/claims/counterexample.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/analysis/simulation.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/exact.hpp"
#include "lowerbound/witness.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::driver {
namespace {

constexpr std::size_t stepsOfCounterexample = 3'000'000;
constexpr std::size_t inputsOfEachSize = 40;
constexpr std::size_t runsOfEachInput = 6;

/// Small ones, those around the numbers of the claim, and powers of 2.
std::vector<Rational> sizesFor(const Formula& claim) {
  constexpr std::size_t mostDoublings = 40;
  std::vector<Rational> sizes{0, 1, 2, 3, 5, 6, 10};
  const std::function<void(const Formula&)> add = [&](const Formula& part) {
    if (part.kind == Formula::Kind::number)
      for (const int step : {-1, 0, 1, 2})
        sizes.push_back((Rational::parse(part.text).value_or(0) + step).abs());
    std::ranges::for_each(part.operands, add);
  };
  add(claim);
  for (std::size_t i = 2; i <= mostDoublings; ++i)
    sizes.push_back(Rational(2).pow(i));
  sortUnique(sizes);
  return sizes;
}

class CounterexampleSearch {
public:
  CounterexampleSearch(const Formula& claim, const Answered& answered, const Question& question)
      : claim_(claim), input_(answered.input), answer_(answered.answer), question_(question),
        hasSystem_(answered.hasSystem()) {
    if (!hasSystem_ || input_.isRelations)
      return;
    if (!input_.model) {
      exact_ = withExactEdges(input_.system);
    } else if (const auto valid = withValidAccesses(input_, question)) {
      exact_ = attempt(effort::exactSystem, [&] {
                 return exactSystemOf(*valid->model, question.integers == c::Integers::c);
               }).value_or(std::nullopt);
      isPlainlyDefined_ =
          valid->model == input_.model && !any(input_.model->code().instructions, &c::Instruction::isLoose);
    }
  }

  bool run(Verdict& verdict) {
    const std::vector<Rational> sizes = sizesFor(claim_);
    const auto& witness = answer_.witness;
    (void)attempt(effort::counterexample, [&] {
      for (std::size_t i = 0; i < sizes.size() && !found_; ++i)
        for (std::size_t k = 0; k < inputsOfEachSize && !found_ && sizes[i] <= smallSize; ++k)
          tryInputs(inputsOf(sizes[i], k));
      return true;
    });
    (void)attempt(effort::longCounterexample, [&] {
      for (std::size_t i = 0; i < sizes.size() && !found_ && witness && !witness->cycle; ++i)
        tryMember(*witness, std::max(sizes[i], witness->family.first));
      for (std::size_t i = 0; i < sizes.size() && !found_; ++i)
        for (std::size_t k = 0; k < inputsOfEachSize / 4 && !found_; ++k)
          tryInputs(inputsOf(sizes[i], k));
      return true;
    });
    if (found_) {
      found_->claim = verdict.claim;
      verdict = *found_;
    }
    return found_.has_value();
  }

private:
  static constexpr int smallSize = 16;

  /// First with all inputs at this size, and then with each at some value up to it.
  Point inputsOf(const Rational& size, std::size_t attempt) {
    return mapped(answer_.variables, [&](const std::string&) {
      const std::array values{size, -size, size, Rational(0), Rational(1), (size / 2).floor()};
      return values.at(attempt < 2 ? attempt : random_() % values.size());
    });
  }

  /// What the claim allows at most, if a run from these inputs could cost more.
  [[nodiscard]] std::optional<Rational> limitAt(const Point& inputs) const {
    spend(20);
    const auto range = rangeAt(claim_, answer_.variables, inputs);
    const auto& bound = answer_.analysis.solution.bound;
    const auto most = bound ? valueAt(*bound, inputs) : std::nullopt;
    if (!range || (most && *most <= range->second) ||
        (hasSystem_ ? !input_.admits(inputs) : question_.assumption.has_value()))
      return std::nullopt;
    const bool fits =
        !input_.model ||
        (hasSystem_ &&
         c::objectionTo({inputs.begin(), inputs.end()}, inputs, false, input_.precondition, *input_.model).empty());
    return fits ? std::optional(range->second) : std::nullopt;
  }

  void offer(const Point& inputs, const Rational& cost, const Rational& limit, const Names& contents = {}) {
    if (cost <= limit || mayBeUndefinedAt(inputs))
      return;
    Names values = inputs.empty() ? Names() : Names{assignmentText(answer_.variables, inputs)};
    append(values, contents);
    const std::string reason = "a run" + (values.empty() ? "" : " from " + joined(values, ", ")) + " costs " +
                               decimalText(cost) + ", and the claim allows " +
                               (limit < 0 ? limit.toString() : decimalText(limit));
    found_ = {"", Verdict::Kind::refuted, reason, inputs, cost, contents};
  }

  void tryMember(const Witness& witness, const Rational& n) {
    const auto point = witness.family.at(n);
    if (!point || !witness.path.guard.holdsAt(*point))
      return;
    const Point inputs = witness.inputsAt(n);
    const auto limit = limitAt(inputs);
    if (!limit || (witness.branches.empty() && witness.path.cost.at(*point) <= *limit))
      return;
    // A family of C is found without the ends of the types, so it only tells where to look.
    constexpr int safeInTypes = 1 << 15;
    if (input_.model && question_.integers == c::Integers::c &&
        !(witness.isDerived && all(*point, [&](const Rational& each) { return each.abs() < safeInTypes; }) &&
          !input_.model->plain().mayOverflow))
      return tryInputs(inputs);
    const auto run = witness.replay(n, witness.branches.empty() ? stepsOfCounterexample / 100 : stepsOfCounterexample);
    if (run)
      offer(inputs, std::max(run->cost, witness.path.cost.at(*point)), *limit, witness.contents);
  }

  void tryInputs(const Point& inputs) {
    const auto limit = tried_.insert(inputs).second ? limitAt(inputs) : std::nullopt;
    if (!limit)
      return;
    offer(inputs, 0, *limit);
    if (!found_ && input_.isRelations)
      return offer(inputs, evaluatedAt(input_, inputs, 2, stepsOfCounterexample / 100).cost, *limit);
    if (const auto cost = found_ ? std::nullopt : costOfOnlyRun(inputs))
      return offer(inputs, *cost, *limit);
    if (!exact_)
      return;
    const Interpreter interpreter(*exact_);
    for (std::size_t i = 0; i < runsOfEachInput && !found_; ++i) {
      // A run that was not followed to its end may be one that only an overflow ends.
      if (const Run run = interpreter.randomRun(inputs, random_, stepsOfCounterexample);
          !run.isCutOff || !isExecuted() || !input_.model->plain().mayOverflow || answer_.analysis.solution.bound)
        offer(inputs, run.cost, *limit);
    }
    if (!found_ && all(inputs, [](const Rational& each) { return each.abs() <= smallSize; }))
      offer(inputs,
            attempt(effort::counterexample / 20, [&] { return interpreter.worstCost(inputs); })
                .value_or(std::nullopt)
                .value_or(0),
            *limit);
  }

  [[nodiscard]] bool isExecuted() const { return input_.model && question_.integers == c::Integers::c; }

  const c::Observation& observationAt(const Point& inputs) {
    if (!observed_ || observed_->first != inputs)
      observed_ = {inputs, observedAt(input_, inputs, question_, effort::longCounterexample / 2)};
    return observed_->second;
  }

  std::optional<Rational> costOfOnlyRun(const Point& inputs) {
    return isExecuted() && isPlainlyDefined_ && costModelOf(question_).countsSteps() ? observationAt(inputs).cost
                                                                                     : std::nullopt;
  }

  /// The system has only the values that loops depend on, so its runs go on where another value overflows.
  bool mayBeUndefinedAt(const Point& inputs) {
    return isExecuted() && (observationAt(inputs).isUndefined ||
                            (!observationAt(inputs).isComplete && c::mayOverflowUnseen(*input_.model)));
  }

  const Formula& claim_;
  const Input& input_;
  const CostAnswer& answer_;
  const Question& question_;
  bool hasSystem_;
  /// Execution sees overflows, but not every invalid access. So its cost counts only where none can happen.
  bool isPlainlyDefined_ = false;
  std::optional<TransitionSystem> exact_;
  Random random_; // the default seed, for the same answer each time
  std::set<Point> tried_;
  std::optional<std::pair<Point, c::Observation>> observed_;
  std::optional<Verdict> found_;
};

} // namespace

bool refutes(const Formula& claim, const Answered& answered, const Question& question, Verdict& verdict) {
  // The system of a peak, and the sizes of blocks, may cost more than a run of the input.
  const c::CostModel cost = costModelOf(question);
  if (answered.input.program ? cost.givesBack() || cost.countsHeap() : answered.input.hasLevel)
    return false;
  return CounterexampleSearch(claim, answered, question).run(verdict);
}

} // namespace phasebound::driver
