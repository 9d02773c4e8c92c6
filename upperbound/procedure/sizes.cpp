#include "upperbound/procedure/sizes.hpp"

#include "core/support/budget.hpp"
#include "core/support/stages.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/procedure/charges.hpp"
#include "upperbound/procedure/norms.hpp"

namespace phasebound::upperbound {
namespace {

constexpr std::size_t deepestQuestion = 300;
constexpr std::size_t mostAlike = 1;
constexpr int mostRelaxations = 3;

/// Counts a question for as long as it is open.
class Opening {
public:
  explicit Opening(std::size_t& count) : count_(++count) {}
  Opening(const Opening&) = delete;
  Opening& operator=(const Opening&) = delete;
  ~Opening() { --count_; }

  [[nodiscard]] std::size_t count() const { return count_; }

private:
  std::size_t& count_;
};

bool isGood(const std::optional<Size>& size) {
  return size && size->growth() <= Growth::linear();
}

} // namespace

// While a question is open it has no answer, so a circular argument fails.
void Sizes::answer(const Question& question) {
  const auto& [place, expr] = question.key;
  (*question.memory)[question.key] = {};
  std::set<std::string> outer = std::exchange(used_, {});
  const Opening opening(depth_);
  try {
    std::optional<Size> size = question.memory == &onSteps_ ? computeOnStep(place, expr) : computeAtNode(place, expr);
    if (size && !isGood(size) && isUnwieldy(size->nat()))
      size = Size(shortened(size->nat()));
    (*question.memory)[question.key] = {std::move(size), std::exchange(used_, std::move(outer))};
  } catch (...) {
    question.memory->erase(question.key);
    used_ = std::move(outer);
    throw;
  }
}

// A chain of questions may be as long as the program. One that lies too deep is thrown here and answered first, so the
// stack stays short.
void Sizes::answerOutermost(const Question& question) {
  for (std::vector<Question> waiting{question}; !waiting.empty();) {
    try {
      answer(waiting.back());
      waiting.pop_back();
    } catch (const Question& deeper) {
      (*waiting.back().memory)[waiting.back().key] = {};
      waiting.push_back(deeper);
    }
  }
}

std::optional<Size> Sizes::remembered(Memory& memory, std::size_t place, const LinearExpr& expr) {
  if (expr.isConstant())
    return Size(expr);
  const Rational content = expr.content();
  const Question question{&memory, {place, expr.withConstant(0) * (1 / content)}};
  spend(20);
  if (!memory.contains(question.key)) {
    // Around a cycle, an expression may come back with ever new coefficients, and each would be a new question.
    const Opening alike(alike_[{&memory, place, mapped(expr.terms(), &LinearExpr::Term::variable)}]);
    if (alike.count() > mostAlike)
      return std::nullopt;
    if (depth_ == deepestQuestion)
      throw Question(question);
    depth_ == 0 ? answerOutermost(question) : answer(question);
  }
  const auto& [size, techniques] = memory.at(question.key);
  if (!size)
    return std::nullopt;
  used_.insert(techniques.begin(), techniques.end());
  return size->scaled(content) + Size(LinearExpr(expr.constant()));
}

std::optional<Size> Sizes::onStep(std::size_t step, const LinearExpr& expr) {
  return remembered(onSteps_, step, expr);
}

std::optional<Size> Sizes::atNode(Node node, const LinearExpr& expr) {
  return node == procedure_.start() ? Size(expr) : remembered(atNodes_, node, expr);
}

std::optional<Size> Sizes::computeAtNode(Node node, const LinearExpr& expr) {
  if (!procedure_.loopAround(node).empty())
    return followNorms(*this, node, expr);
  Size greatest;
  for (const std::size_t step : procedure_.incoming(node)) {
    const auto size = onStep(step, procedure_.step(step).after(expr));
    if (!size)
      return std::nullopt;
    greatest.include(*size);
  }
  return greatest;
}

std::optional<Size> Sizes::computeOnStep(std::size_t index, const LinearExpr& expr) {
  const Step& step = procedure_.step(index);
  if (!step.solver().feasible())
    return Size(LinearExpr());
  if (const auto most = step.solver().integerMaximum(expr))
    return Size(LinearExpr(*most));
  std::optional<Size> best = expr.dimension() <= step.arity ? atNode(step.source, expr) : std::nullopt;
  if (!isGood(best))
    keepTighter(best, throughGuard(index, expr));
  for (const auto& [name, find, mostOpen] : techniques_) {
    if (isGood(best) || procedure_.loopAround(step.source).empty())
      break;
    const Opening opening(open_[{name, &procedure_.loopAround(step.source)}]);
    const Stage stage(name);
    auto size = opening.count() <= mostOpen ? find(*this, index, expr) : std::nullopt;
    if (size && (!best || size->growth() < best->growth())) {
      best = std::move(size);
      used_.insert(name);
    }
  }
  if (!isGood(best) && expr.terms().size() > 1)
    keepTighter(best, termByTerm(index, expr));
  return best;
}

/// Lets the guard bound the expression by the parameters and products that grow least.
std::optional<Size> Sizes::throughGuard(std::size_t index, const LinearExpr& expr) {
  const Step& step = procedure_.step(index);
  std::optional<Size> best;
  for (int iteration = 0; iteration < mostRelaxations; ++iteration) {
    Charges charges(*this);
    const Template upper = charges.charge(index, expr, Growth());
    const auto solution = charges.problem().solve();
    if (!solution)
      break;
    LinearExpr relaxed = upper.at(*solution);
    relaxed += step.solver().integerMaximum(expr - relaxed).value_or(0);
    const LinearExpr parameters(filtered(relaxed.terms(), [&](const auto& term) { return term.variable < step.arity; }),
                                relaxed.constant());
    const auto linear = atNode(step.source, parameters);
    const auto products = linear ? onStep(index, restored(relaxed - parameters, step.products)) : std::nullopt;
    if (linear && products)
      keepTighter(best, *linear + *products);
    if (isGood(best) || !charges.learn(*solution))
      break;
  }
  return best;
}

std::optional<Size> Sizes::termByTerm(std::size_t step, const LinearExpr& expr) {
  Size sum{LinearExpr()};
  for (const auto& [variable, coefficient] : expr.terms()) {
    const auto size = onStep(step, LinearExpr::variable(variable, coefficient));
    if (!size)
      return std::nullopt;
    sum = sum + *size;
  }
  return sum;
}

std::optional<Size> Sizes::ofMonomial(std::size_t step, const Monomial& monomial, const Rational& coefficient) {
  // The greatest positive and the greatest negative value of the product so far.
  Bound positive = coefficient;
  Bound negative = -coefficient;
  for (const auto& [variable, exponent] : monomial) {
    if (coefficient < 0 && all(monomial, [](const auto& factor) { return factor.second % 2 == 0; }))
      break;
    const auto most = onStep(step, LinearExpr::variable(variable));
    const auto least = onStep(step, LinearExpr::variable(variable, -1));
    if (!most || !least)
      return std::nullopt;
    const Bound up = most->nat();
    const Bound down = least->nat();
    const Bound absolute = Bound::max(up, down).pow(exponent);
    if (exponent % 2 == 0 || down.isZero()) {
      positive = positive * absolute;
      negative = negative * absolute;
    } else if (up.isZero()) {
      negative = std::exchange(positive, negative * absolute) * absolute;
    } else {
      positive = negative = Bound::max(positive, negative) * absolute;
    }
  }
  return Size(positive);
}

std::optional<Size> Sizes::onStep(std::size_t step, const Polynomial& polynomial) {
  std::optional<Size> sum = onStep(step, polynomial.linear());
  for (const auto& [monomial, coefficient] : polynomial.products()) {
    const auto size = sum ? ofMonomial(step, monomial, coefficient) : std::nullopt;
    if (!sum || !size)
      return std::nullopt;
    sum = *sum + *size;
  }
  return sum;
}

std::optional<Bound> Sizes::absoluteOnStep(std::size_t step, const Polynomial& polynomial) {
  const auto most = onStep(step, polynomial);
  const auto least = most ? onStep(step, -polynomial) : std::nullopt;
  return most && least ? std::optional(Bound::max(most->nat(), least->nat())) : std::nullopt;
}

Growth Sizes::presumedGrowth(std::size_t step, Var variable, int sign) const {
  if (const auto known = growths_.find({step, variable, sign}); known != growths_.end())
    return known->second;
  const Products& products = procedure_.step(step).products;
  return {false, products.contains(variable) ? degreeOf(products.at(variable)) : 1};
}

bool Sizes::learnGrowth(std::size_t index, Var variable, int sign) {
  const Step& step = procedure_.step(index);
  const LinearExpr expr = LinearExpr::variable(variable, sign);
  // The variable's own question may be the open one, and then what its node knows counts.
  auto size = variable < step.arity ? atNode(step.source, expr) : onStep(index, restored(expr, step.products));
  if (variable < step.arity && !isGood(size))
    keepTighter(size, onStep(index, expr));
  const Growth presumed = presumedGrowth(index, variable, sign);
  return (growths_[{index, variable, sign}] = size ? size->growth() : Growth::none()) != presumed;
}

bool Sizes::isStable(Node node, Var variable) {
  if (!stable_.contains(node))
    stable_.merge(stableParameters(procedure_.steps(), procedure_.loopAround(node), node));
  return stable_.at(node)[variable].has_value();
}

void Sizes::reconsider(const StepSet& loop) {
  const std::vector<Node> nodes = nodesOf(procedure_.steps(), loop);
  const auto isInside = [&](std::size_t step) {
    return std::ranges::binary_search(nodes, procedure_.step(step).source);
  };
  std::erase_if(atNodes_, [&](const auto& entry) {
    return !isGood(entry.second.size) && std::ranges::binary_search(nodes, entry.first.first);
  });
  std::erase_if(onSteps_, [&](const auto& entry) { return !isGood(entry.second.size) && isInside(entry.first.first); });
  std::erase_if(growths_, [&](const auto& entry) {
    return entry.second > Growth::linear() && isInside(std::get<0>(entry.first));
  });
}

} // namespace phasebound::upperbound
