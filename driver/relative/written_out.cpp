#include "driver/relative/written_out.hpp"

#include "core/support/budget.hpp"
#include "upperbound/bound/rewriting.hpp"

namespace phasebound::driver {

using namespace core;
using upperbound::Bound;

namespace {

constexpr std::size_t mostTermsWrittenOut = 3000;

class Writing {
public:
  Writing(const RelativeBound& relative, const std::function<const AnyCall*(const Symbol&)>& known)
      : result_(relative) {
    for (Var i = 0; i < relative.symbols.size(); ++i) {
      positions_[relative.symbols[i].name] = relative.inputs.size() + i;
      if (const AnyCall* callee = relative.symbols[i].kind == Symbol::Kind::cost ? known(relative.symbols[i]) : nullptr)
        callees_[relative.inputs.size() + i] = callee;
    }
  }

  RelativeBound run() && {
    if (!callees_.empty())
      result_.brief = result_.text();
    while (termCount() > mostTermsWrittenOut && !callees_.empty()) {
      const auto longest =
          std::ranges::max_element(callees_, {}, [](const auto& each) { return each.second->cost.termCount(); });
      result_.symbols[longest->first - result_.inputs.size()].reason =
          "its own formula is too long to be written out here";
      callees_.erase(longest);
    }
    for (const auto& [variable, callee] : callees_)
      costs_[variable] = boundOf(*callee);
    result_.bound = withCountsReplaced(result_.bound, costs_);
    return withoutUnusedSymbols(std::move(result_));
  }

private:
  [[nodiscard]] std::size_t termCount() const {
    std::size_t count = 0;
    for (const auto& term : result_.bound.terms()) {
      std::size_t own = 1;
      for (const upperbound::Atom& atom : term.first)
        for (const auto& part : atom.linear.terms())
          own = std::min(own * (callees_.contains(part.variable) ? callees_.at(part.variable)->cost.termCount() : 1),
                         mostTermsWrittenOut + 1);
      count += own;
    }
    return count;
  }

  Bound boundOf(const AnyCall& callee) {
    const auto factors = mapped(callee.symbols, [&](const Symbol& symbol) {
      const auto [entry, isNew] = positions_.try_emplace(symbol.name, result_.inputs.size() + result_.symbols.size());
      if (isNew)
        result_.symbols.push_back(symbol);
      else if (Symbol& known = result_.symbols[entry->second - result_.inputs.size()]; known.reason.empty())
        known = symbol;
      return Bound::nat(LinearExpr::variable(entry->second));
    });
    return polynomialOver(callee.cost, factors);
  }

  RelativeBound result_;
  std::map<std::string, Var> positions_;
  std::map<Var, const AnyCall*> callees_;
  std::map<Var, Bound> costs_;
};

} // namespace

AnyCall anyCallOf(const RelativeBound& relative) {
  AnyCall result{.symbols = relative.symbols};
  for (const auto& [product, coefficient] : relative.bound.terms()) {
    Monomial monomial;
    for (const upperbound::Atom& atom : product) {
      if (atom.kind != upperbound::Atom::Kind::nat || atom.linear.terms().size() != 1 ||
          atom.linear.terms()[0].variable < relative.inputs.size() ||
          atom.linear != LinearExpr::variable(atom.linear.terms()[0].variable))
        throw NotApplicable();
      ++monomial[atom.linear.terms()[0].variable - relative.inputs.size()];
    }
    result.cost += Polynomial(monomial, coefficient);
  }
  return result;
}

RelativeBound writtenOut(const RelativeBound& relative, const std::function<const AnyCall*(const Symbol&)>& known) {
  return Writing(relative, known).run();
}

} // namespace phasebound::driver
