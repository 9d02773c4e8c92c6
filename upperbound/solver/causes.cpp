#include "upperbound/solver/causes.hpp"

#include "core/flow/stable.hpp"

namespace phasebound::upperbound {
namespace {

class Causes {
public:
  Causes(const Procedure& procedure, const StepSet& loop, const Describe& describe)
      : procedure_(procedure), loop_(loop), describe_(describe) {}

  /// A parameter that the loop tests, and to which `index` gives a value without an upper or a lower end.
  [[nodiscard]] std::optional<std::string> arbitraryValue(std::size_t index) const {
    const Step& step = procedure_.step(index);
    for (const Var variable : testedAt(step.target)) {
      const LinearExpr& value = step.updates[variable];
      if (any(value.terms(), [&](const auto& term) { return isArbitrary(step, term.variable); }))
        return quoted(step.target, variable) + " gets an arbitrary value on " + linesOf(index);
    }
    return std::nullopt;
  }

  /// A tested parameter that changes by an amount of either sign, or by a product.
  [[nodiscard]] std::optional<std::string> uncertainChange(std::size_t index) const {
    const Step& step = procedure_.step(index);
    for (const Var variable : step.source == step.target ? testedAt(step.target) : std::vector<Var>()) {
      const LinearExpr change = step.updates[variable] - LinearExpr::variable(variable);
      if (any(change.terms(), [&](const auto& term) { return step.products.contains(term.variable); }))
        return quoted(step.target, variable) + " changes by a product of variables on " + linesOf(index);
      if (!change.isConstant() && !change.mentions(variable) && change.dimension() <= step.arity &&
          !step.solver().entailsNonNegative(change - 1) && !step.solver().entailsNonNegative(-change - 1))
        return quoted(step.target, variable) + " changes by " +
               describe_(change.toString(procedure_.relationAt(step.source).parameters)) + " on " + linesOf(index) +
               ", which may be 0 or go the wrong way";
    }
    return std::nullopt;
  }

  [[nodiscard]] bool keepsItsCondition() const {
    const StableParameters stable = stableParameters(procedure_.steps(), loop_, procedure_.step(loop_[0]).source);
    return all(stable, [&](const auto& node) {
      return all(testedAt(node.first), [&](Var variable) { return node.second[variable].has_value(); });
    });
  }

private:
  [[nodiscard]] std::vector<Var> testedAt(Node node) const {
    std::vector<Var> tested;
    for (const std::size_t index : loop_)
      if (const Step& step = procedure_.step(index); step.source == node)
        append(tested, filtered(step.guard.variables(), [&](Var variable) { return variable < step.arity; }));
    sortUnique(tested);
    return tested;
  }

  /// Whether the guard leaves an auxiliary variable open to one side, whatever the parameters are.
  static bool isArbitrary(const Step& step, Var variable) {
    return variable >= step.arity && !step.products.contains(variable) && any(std::array{1, -1}, [&](int sign) {
             return !any(step.guard.inequalities(),
                         [&](const LinearConstraint& c) { return c.expr().coefficient(variable).sign() == sign; });
           });
  }

  [[nodiscard]] std::string quoted(Node node, Var variable) const {
    return describe_(procedure_.relationAt(node).parameters[variable]);
  }

  [[nodiscard]] std::string linesOf(std::size_t step) const {
    return frontend::linesToString(procedure_.linesOf({step}));
  }

  const Procedure& procedure_;
  const StepSet& loop_;
  const Describe& describe_;
};

} // namespace

std::string causeOf(const Procedure& procedure, const StepSet& loop, std::optional<std::size_t> unboundedEntry,
                    const Describe& describe) {
  const Causes causes(procedure, loop, describe);
  if (unboundedEntry)
    return causes.arbitraryValue(*unboundedEntry)
        .value_or("it ends, but no bound was found for the value that it gets from " +
                  frontend::linesToString(procedure.linesOf({*unboundedEntry})));
  if (causes.keepsItsCondition())
    return "nothing that it changes decides whether it goes on";
  for (const auto find : {&Causes::arbitraryValue, &Causes::uncertainChange})
    for (const std::size_t step : loop)
      if (auto cause = (causes.*find)(step))
        return *cause;
  return "nothing was found that moves toward an end in every iteration (no ranking function)";
}

} // namespace phasebound::upperbound
