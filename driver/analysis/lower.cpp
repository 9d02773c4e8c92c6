#include "driver/analysis/lower.hpp"

#include "core/support/effort.hpp"
#include "crs/exact.hpp"
#include "driver/answers/witness.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/exact.hpp"
#include "frontend/c/model.hpp"
#include "frontend/transform/entry.hpp"

namespace phasebound::driver {
namespace {

using upperbound::Growth;
using Aim = WitnessSearch::Aim;
using Kind = Witness::Kind;

constexpr std::size_t runsOfFirstMember = 20;
constexpr std::size_t stepsOfFirstMember = 2000;

std::optional<TransitionSystem> exactSystem(const Input& input, bool hasTypes, bool callsReturn = false) {
  return attempt(effort::exactSystem, [&] { return exactSystemOf(*input.model, hasTypes, callsReturn); })
      .value_or(std::nullopt);
}

/// The system keeps only those inputs in their types that it reads. The precondition may tie others to them.
std::vector<Guard> preconditionInTypes(const Input& input) {
  const c::PlainGraph& plain = input.model->plain();
  return mapped(input.precondition, [&](Guard guard) {
    for (const Var variable : guard.variables()) {
      const c::IntegerType& type = plain.types[plain.graph.parameters[variable]];
      if (type.isUnsigned || type.bits <= c::mostNarrowBits)
        guard.add(Constraint{Polynomial::variable(variable) - type.least()});
      if (type.bits <= c::mostNarrowBits)
        guard.add(Constraint{type.greatest() - Polynomial::variable(variable)});
    }
    return guard;
  });
}

std::optional<WitnessSearch> searchOf(const Input& input, const Question& question, Aim aim, bool callsReturn = false) {
  // The system of a peak, and the sizes of blocks, may cost more than a run of the input.
  const c::CostModel cost = costModelOf(question);
  if (question.refinement.disabled.contains(witnessesName) || (input.isRelations && aim == Aim::divergence) ||
      (input.model ? cost.givesBack() || cost.countsHeap() : input.hasLevel))
    return std::nullopt;
  if (input.isRelations) {
    const auto system = attempt(effort::exactSystem, [&] { return crs::exactSystemOf(*input.relations); });
    return system ? std::optional(WitnessSearch(assuming(*system, input.precondition), aim, true)) : std::nullopt;
  }
  if (!input.model)
    return WitnessSearch(withExactEdges(input.system), aim);
  const auto system = exactSystem(input, question.integers == c::Integers::c && aim != Aim::growth, callsReturn);
  return system ? std::optional(WitnessSearch(assuming(*system, preconditionInTypes(input)), aim)) : std::nullopt;
}

/// Whether the function has the inputs of all runs of the witness.
bool hasInputsOf(const Witness& witness, const Input& input) {
  const std::vector<Polynomial>& values = witness.family.values;
  return !input.model || c::objectionTo({values.begin(), values.begin() + std::ssize(input.system.inputs())},
                                        witness.inputsAt(witness.family.first), true, input.precondition, *input.model)
                             .empty();
}

/// The best of `search`, unless its inputs do not fit the types of a C function.
std::shared_ptr<const Witness> realWitnessOf(const WitnessSearch& search, const Input& input) {
  return search.best() && hasInputsOf(*search.best(), input) ? search.best() : nullptr;
}

std::optional<Input> translatedWith(const c::Detail& detail, const Input& input, const Question& question) {
  File file = input;
  file.detail = std::make_shared<const c::Detail>(detail);
  return attempt(effort::exactSystem, [&] { return inputOf(file, input.function, question); });
}

std::shared_ptr<const Witness> asDerived(const std::shared_ptr<const Witness>& witness) {
  if (!witness)
    return nullptr;
  auto derived = std::make_shared<Witness>(*witness);
  derived->isDerived = true;
  return derived;
}

/// A family is found without the ends of the types. Its first member must cost as much with them.
bool beginsInTypes(const Witness& witness, const Input& input, bool callsReturn = false) {
  const auto system = exactSystem(input, true, callsReturn);
  const auto point = witness.family.at(witness.family.first);
  if (!system || !point)
    return false;
  const Interpreter interpreter(*system);
  Random random; // the default seed, for the same answer each time
  return any(indices(runsOfFirstMember), [&](std::size_t) {
    const Run run = interpreter.randomRun(witness.inputsAt(witness.family.first), random, stepsOfFirstMember);
    return run.isCutOff || run.cost >= witness.path.cost.at(*point);
  });
}

Witness::Strength strengthOf(Growth upper) {
  if (upper.isExponential)
    return {upper == Growth::none() ? Kind::infinite : Kind::exponential};
  return {Kind::polynomial, Rational(upper.degree) + Rational(upper.fraction) / Growth::parts, upper.logs};
}

std::string textOf(const c::Filling& filling) {
  return (Polynomial::variable(0) * filling.step + filling.first).toString({"i"});
}

} // namespace

Growth LowerBounds::reached(Growth upper, bool isLast) {
  if (strengthOf(upper) == Witness::Strength{Kind::polynomial})
    return {};
  const effort::Row last =
      input_.isRelations && upper == Growth::none() ? effort::lastWitnessOfRelations : effort::lastWitness;
  const Work work = isLast ? last : effort::firstWitness;
  const bool hasTypes = input_.model && question_.integers == c::Integers::c;
  if (hasTypes && upper == Growth::none()) {
    if (!endless_)
      endless_ = searchOf(input_, question_, Aim::endlessCost);
    if (endless_)
      endless_->improve(work);
    if (endless_ && realWitnessOf(*endless_, input_))
      return Growth::none();
  }
  if (!search_)
    search_ = searchOf(input_, question_, hasTypes ? Aim::growth : Aim::cost);
  if (search_)
    search_->improve(hasTypes ? work / 2 : work, strengthOf(upper));
  if (const auto& found = search_ && hasTypes ? search_->best() : nullptr; found && found != checked_) {
    checked_ = found;
    fitsTypes_ = beginsInTypes(*found, input_);
  }
  if (isLast && input_.model && upper != Growth::none())
    searchFurther(upper);
  return growthOf(best());
}

void LowerBounds::searchFurther(Growth upper) {
  const c::Model& model = *input_.model;
  const c::Code& code = model.code();
  if (model.isLoopSlice() || !code.summarised.empty() || question_.refinement.disabled.contains(witnessesName))
    return;
  std::vector<std::optional<c::Filling>> fillings;
  if (!code.recursions.empty() || upper.logs > 0)
    fillings.emplace_back();
  if (!code.fillable.empty())
    append(fillings, std::vector<c::Filling>{{0, 0}, {0, 1}, {0, -1}, {1, 0}});
  c::Detail detail = model.sameInputs();
  detail.isForWitness = true;
  // Each call and iteration costs, so with a bound all of them end.
  detail.allReturn = costModelOf(question_).countsSteps();
  for (const auto& filling : fillings) {
    if (const auto known = best(); known && known->strength() >= strengthOf(upper))
      return;
    detail.filling = filling;
    auto own = translatedWith(detail, input_, question_);
    if (own && detail.allReturn && !c::cannotStop(*own->model)) {
      detail.allReturn = false;
      own = translatedWith(detail, input_, question_);
    }
    auto search = own ? searchOf(*own, question_, Aim::growth, detail.allReturn) : std::nullopt;
    if (!search)
      return;
    search->improve(effort::firstWitness, strengthOf(upper));
    const auto found = realWitnessOf(*search, *own);
    if (!found || growthOf(found) <= growthOf(best()) ||
        (question_.integers == c::Integers::c && !beginsInTypes(*found, *own, detail.allReturn)))
      continue;
    Witness witness = *found;
    witness.isDerived = true;
    for (const std::string& array : filling ? code.fillable : std::set<std::string>())
      witness.contents.push_back(array + "[i] = " + textOf(filling.value_or(c::Filling())));
    further_ = std::make_shared<const Witness>(std::move(witness));
  }
}

std::shared_ptr<const Witness> LowerBounds::best() const {
  if (auto endless = endless_ ? realWitnessOf(*endless_, input_) : nullptr)
    return endless;
  return further_ ? further_ : search_ && fitsTypes_ ? realWitnessOf(*search_, input_) : nullptr;
}

std::shared_ptr<const Witness> LowerBounds::bestDefined() const {
  auto found = best();
  if (!found || !input_.model)
    return found;
  const auto valid = withValidAccesses(input_, question_);
  if (!valid)
    return nullptr;
  if (valid->model != input_.model) {
    LowerBounds again(*valid, question_);
    (void)again.reached(growthOf(found), true);
    found = asDerived(again.best());
  }
  // The systems have only the values that loops depend on, so their runs go on where another value overflows.
  // They also end with the witness, where the function goes on.
  const bool isUndefined =
      found && !found->cycle && question_.integers == c::Integers::c && any(std::array{0, 2}, [&](int later) {
        const Rational n = found->family.first + later;
        return found->family.at(n) &&
               observedAt(input_, found->inputsAt(n), question_, effort::executingFunction).isUndefined;
      });
  return isUndefined ? nullptr : found;
}

std::shared_ptr<const Witness> endlessRunOf(const Input& input, const Question& question) {
  const auto valid = withValidAccesses(input, question);
  auto search = valid ? searchOf(*valid, question, Aim::divergence) : std::nullopt;
  if (!search)
    return nullptr;
  search->improve(effort::divergence);
  const auto found = realWitnessOf(*search, *valid);
  return valid->model == input.model ? found : asDerived(found);
}

std::optional<Input> withValidAccesses(const Input& input, const Question& question) {
  if (!input.model || !input.model->mayAccessInvalidly())
    return input;
  c::Detail detail = input.model->sameInputs();
  detail.testsAccesses = true;
  auto tested = translatedWith(detail, input, question);
  return tested && !tested->model->hasAccessTests() ? input : tested;
}

c::Observation observedAt(const Input& input, const Point& inputs, const Question& question, Work work) {
  std::map<std::string, Rational> parameters;
  for (std::size_t i = 0; i < std::min(inputs.size(), input.system.inputs().size()); ++i)
    parameters[input.system.inputs()[i]] = inputs[i];
  return c::observed(*input.project->unit, input.function, question.cost == CostKind::work, *input.knowledge,
                     parameters, work);
}

Growth classReachedBy(const TransitionSystem& system, Growth upper) {
  WitnessSearch search(system, Aim::cost);
  search.improve(upper.isExponential ? effort::witnessOfSummaries : effort::witnessOfSummaries / 4,
                 {upper.isExponential ? Kind::unbounded : Kind::polynomial, upper.isExponential ? 0 : upper.degree});
  return growthOf(search.best());
}

Growth growthOf(const std::shared_ptr<const Witness>& witness) {
  if (!witness || witness->kind == Kind::polynomial)
    return witness ? polynomialGrowthOf(*witness) : Growth();
  return witness->kind == Kind::exponential ? Growth{true} : Growth::none();
}

} // namespace phasebound::driver
