#include "certify/quantities/monotone.hpp"

#include "certify/quantities/fuel.hpp"
#include "certify/quantities/presolve.hpp"
#include "upperbound/bound/text.hpp"

namespace phasebound::certify {
namespace {

constexpr std::size_t mostProductsHeld = 260;
constexpr std::size_t mostFuels = 6;
constexpr std::size_t mostRoots = 3;

bool hasRoots(const upperbound::Bound& bound) {
  return any(bound.terms(), [](const auto& term) {
    return any(term.first, [](const upperbound::Atom& atom) {
      return atom.kind == upperbound::Atom::Kind::root || any(atom.operands, hasRoots);
    });
  });
}

std::size_t sparesFor(const std::vector<Counting>& countings, const upperbound::Bound& bound) {
  const auto fuels = static_cast<std::size_t>(std::ranges::count(countings, "multiphase-ranking", &Counting::rule));
  return std::min(fuels, mostFuels) + (hasRoots(bound) ? mostRoots : 0);
}

Monomial operator*(Monomial product, const Monomial& other) {
  for (const auto& [variable, exponent] : other)
    product[variable] += exponent;
  return product;
}

/// What must be at least 0 at a leaf, term by term, and the products of facts that were taken off it.
struct Account {
  struct Use {
    LinearExpr weight;
    /// Over the ledger's variables.
    Polynomial lemma;
    const Estimate* estimate = nullptr;
    Monomial rest;
  };

  void add(const LinearExpr& weight, const Polynomial& polynomial, const Monomial& rest = {}) {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      spend(10 + weight.terms().size());
      rows[monomial * rest].addScaled(coefficient, weight);
    }
  }

  Ledger ledger;
  /// By call, and position among the quantities of its target.
  std::map<std::pair<std::size_t, std::size_t>, Var> debts;
  std::vector<Var> costs;
  /// The products of the node's own quantities that a debt may come down to.
  std::map<Var, std::set<Monomial>> ends;
  std::map<Monomial, LinearExpr> rows;
  /// The rows that nothing more is taken off.
  std::vector<std::pair<Monomial, LinearExpr>> closed;
  std::vector<Use> uses;
  /// That a whole number is at most its square.
  std::deque<Estimate> squares;
};

class Accounts {
public:
  Accounts(Versions& versions, const std::vector<Counting>& countings, const Goal& goal, Sizes sizes,
           checker::Terms& terms)
      : versions_(versions), goal_(goal), terms_(terms), holdings_(versions.shapes.size()),
        claim_(overQuantities(goal.bound, goal.variables, holdings_[0], terms)), leaves_(leavesOf(versions, terms)) {
    if (termAt(0, claim_) != terms.read(toString(goal.bound, goal.variables), goal.variables))
      throw Unproved();
    addMeters(countings);
    addHoldings(holdings_, versions, leaves_, countings, meters_, sizes);
    for (auto& [edge, leaf] : leaves_) {
      Account& account = accounts_.try_emplace(edge, Account{{leaf, holdings_[leaf.source]}}).first->second;
      for (const Polynomial& cost : leaf.tree.costs)
        account.costs.push_back(account.ledger.addDebt(peakOf({cost}, terms), 0));
    }
  }

  std::optional<BoundProof> find(const Approach& approach) && {
    findProducts(approach);
    std::vector<LinearExpr> rows;
    for (auto& [edge, account] : accounts_) {
      balance(account);
      for (const auto& row : account.closed)
        rows.push_back(row.second);
    }
    const auto solution = nonNegativeSolution(rows, unknowns_);
    if (!solution)
      return std::nullopt;
    solution_ = *solution;
    return BoundProof{goal_.bound, proof()};
  }

private:
  void addMeters(const std::vector<Counting>& countings) {
    const std::size_t spares = sparesFor(countings, goal_.bound);
    Meters roots = rootsFor(versions_, leaves_, holdings_[0], 0, hasRoots(goal_.bound) ? mostRoots : 0);
    std::size_t slots = roots.size();
    meters_ = std::move(roots);
    for (const Counting& counting : countings) {
      if (counting.rule == "multiphase-ranking" && slots < spares)
        meters_.push_back(std::make_unique<Fuel>(counting, versions_, slots++));
      if (counting.rule == "geometric-ranking" || counting.rule == "closed-form")
        std::ranges::move(ratiosFor(counting, versions_, leaves_, basesIn(goal_.bound), terms_),
                          std::back_inserter(meters_));
    }
    for (const auto& meter : meters_)
      for (const auto& each : meter->functions)
        append(versions_.ghostFacts[each.first], meter->ghostFactsAt(each.first));
    for (auto& [edge, leaf] : leaves_) {
      Var next = leaf.tree.count;
      for (std::size_t call = 0; call < leaf.targets.size(); ++call)
        for (const auto& meter : meters_)
          if (meter->functions.contains(leaf.targets[call]))
            meter->setSpare(leaf, call, next);
    }
  }

  [[nodiscard]] Polynomial termAt(Node version, const Polynomial& polynomial) const {
    return withTerms(polynomial, [&](Var position) { return holdings_[version][position].term; });
  }

  Var debtOf(Account& account, std::size_t call, std::size_t position) {
    Ledger& ledger = account.ledger;
    if (!account.debts.contains({call, position}))
      account.debts[{call, position}] =
          ledger.addDebt(ledger.debtFor(holdings_[ledger.leaf.targets[call]][position], call), call);
    return account.debts[{call, position}];
  }

  Monomial debtsOf(Account& account, std::size_t call, const Monomial& product) {
    Monomial debts;
    for (const auto& [position, exponent] : product)
      debts[debtOf(account, call, position)] = exponent;
    return debts;
  }

  /// What a product of a ledger's variables may come down to.
  static std::set<Monomial> endsOf(Account& account, const Monomial& product) {
    std::set<Monomial> ends{{}};
    for (const auto& [variable, exponent] : product) {
      if (!account.ends.contains(variable)) {
        std::set<Monomial> own;
        if (!Ledger::isDebt(variable))
          own.insert({{variable / 2, 1}});
        else
          for (const Estimate& estimate : account.ledger.estimatesOf(variable))
            for (const auto& term : estimate.above.terms())
              own.merge(endsOf(account, term.first));
        account.ends[variable] = std::move(own);
      }
      for (std::size_t i = 0; i < exponent; ++i) {
        spend(10 * ends.size() * account.ends[variable].size());
        for (const Monomial& first : std::exchange(ends, {}))
          for (const Monomial& second : account.ends[variable])
            ends.insert(first * second);
      }
    }
    return ends;
  }

  /// A node needs what the nodes after it need, and each such product times a counter, to pay for it in every
  /// iteration.
  void findProducts(const Approach& approach) {
    products_.assign(holdings_.size(), {});
    std::set<std::tuple<std::size_t, Node, Monomial>> pending;
    const auto need = [&](Node version, const Monomial& product) {
      std::size_t logs = 0;
      std::size_t powers = 0;
      for (const auto& [position, exponent] : product) {
        const Quantity& own = holdings_[version][position];
        logs += own.kind == Quantity::Kind::log || (own.meter != nullptr && own.meter->isLogarithmic()) ? exponent : 0;
        powers += own.kind == Quantity::Kind::power ? exponent : 0;
      }
      if (version != 0 && degreeOf(product) - logs - powers <= approach.degree && powers <= 1 &&
          logs <= std::max<std::size_t>(goal_.bound.growth().logs, 1) && !products_[version].contains(product))
        pending.emplace(degreeOf(product), version, product);
    };
    std::vector<std::vector<std::pair<Account*, std::size_t>>> incoming(holdings_.size());
    for (auto& [edge, account] : accounts_) {
      const Leaf& leaf = account.ledger.leaf;
      need(leaf.source, {});
      for (const Var cost : account.costs)
        for (const Monomial& end : endsOf(account, {{cost, 1}}))
          need(leaf.source, end);
      for (std::size_t call = 0; call < leaf.targets.size(); ++call)
        incoming[leaf.targets[call]].emplace_back(&account, call);
    }
    while (!pending.empty()) {
      const auto [size, version, product] = pending.extract(pending.begin()).value();
      if (products_[version].size() == mostProductsHeld)
        continue;
      products_[version][product] = unknowns_++;
      const bool isFull = approach.hasOneCounter && any(product, [&, &own = holdings_[version]](const auto& factor) {
                            return own[factor.first].isCounter;
                          });
      for (std::size_t position = 0; position < holdings_[version].size() && !isFull; ++position)
        if (holdings_[version][position].isCounter)
          need(version, product * Monomial{{position, 1}});
      for (const auto& [account, call] : incoming[version])
        for (const Monomial& end : endsOf(*account, debtsOf(*account, call, product)))
          need(account->ledger.leaf.source, end);
    }
  }

  /// Takes multiples of the lemmas off each term that has `variable`, from its highest power down. A debt that has
  /// only one lemma goes to that as a whole.
  void replace(Account& account, Var variable, const std::vector<Account::Use>& lemmas) {
    spend(account.rows.size());
    std::size_t highest = 0;
    for (const auto& row : account.rows)
      if (const auto own = row.first.find(variable); own != row.first.end() && row.second != 0)
        highest = std::max(highest, own->second);
    for (std::size_t exponent = highest; exponent > 0; --exponent) {
      std::vector<Monomial> products;
      for (const auto& row : account.rows)
        if (const auto own = row.first.find(variable);
            own != row.first.end() && own->second == exponent && row.second != 0)
          products.push_back(row.first);
      for (const Monomial& product : products) {
        for (Account::Use use : lemmas) {
          use.rest = product;
          if (--use.rest[variable] == 0)
            use.rest.erase(variable);
          use.weight = Ledger::isDebt(variable) && lemmas.size() == 1 ? -account.rows[product]
                                                                      : LinearExpr::variable(unknowns_++);
          account.add(-use.weight, use.lemma, use.rest);
          account.uses.push_back(std::move(use));
        }
        if (Ledger::isDebt(variable))
          account.closed.emplace_back(product, std::move(account.rows.extract(product).mapped()));
      }
    }
  }

  /// A short formula has its lower powers folded into a higher one. Lets each power of the claim's whole quantity at
  /// `position` pay for the next lower one, if the claim has a gap there.
  void unfoldPowers(Account& account, std::size_t position) {
    const Var variable = 2 * position;
    const Polynomial own = Polynomial::variable(variable);
    const Quantity& quantity = holdings_[0][position];
    const auto terms = claim_.terms();
    const auto hasGapBelow = [&](const auto& term) {
      Monomial lower = term.first;
      return lower.contains(position) && --lower[position] > 0 &&
             !any(terms, [&](const auto& other) { return other.first == lower; });
    };
    if (!isWhole(quantity) || account.ledger.held(position) != own || !any(terms, hasGapBelow))
      return;
    const Estimate& square = account.squares.emplace_back(
        own * own, [&quantity](const Polynomial&, Prover& prover) { proveBelowSquare(quantity, prover); });
    for (const auto& row : std::map(account.rows)) {
      Monomial rest = row.first;
      if (!rest.contains(variable) || rest[variable] < 2)
        continue;
      if ((rest[variable] -= 2) == 0)
        rest.erase(variable);
      account.uses.push_back({LinearExpr::variable(unknowns_++), square.above - own, &square, rest});
      account.add(-account.uses.back().weight, account.uses.back().lemma, rest);
    }
  }

  void balance(Account& account) {
    Ledger& ledger = account.ledger;
    const Leaf& leaf = ledger.leaf;
    const auto held = [&](const Polynomial& own) {
      return withTerms(own, [&](Var position) { return ledger.held(position); });
    };
    if (leaf.source == 0)
      account.add(1, held(claim_) + goal_.slack);
    for (const auto& [product, weight] : products_[leaf.source])
      account.add(LinearExpr::variable(weight), held({product, 1}));
    for (std::size_t call = 0; call < leaf.targets.size(); ++call)
      for (const auto& [product, weight] : products_[leaf.targets[call]])
        account.add(LinearExpr::variable(weight), -1, debtsOf(account, call, product));
    Polynomial fixed = leaf.tree.spent;
    for (std::size_t i = 0; i < account.costs.size(); ++i)
      fixed += Polynomial::variable(account.costs[i]) - terms_.nat(leaf.tree.costs[i]);
    account.add(-1, fixed);
    // Those that are passed on as they are go first, so that no lemma is multiplied by them.
    for (const bool isFirst : {true, false}) {
      for (Var debt = 1; debt < ledger.endOfDebts(); debt += 2) {
        const auto lemmas = mapped(ledger.estimatesOf(debt), [&](const Estimate& estimate) {
          return Account::Use{.lemma = estimate.above - Polynomial::variable(debt), .estimate = &estimate};
        });
        if (!isFirst || (lemmas.size() == 1 && ledger.termOf(lemmas[0].lemma) == 0))
          replace(account, debt, lemmas);
      }
    }
    for (std::size_t position = 0; leaf.source == 0 && position < holdings_[0].size(); ++position)
      unfoldPowers(account, position);
    for (std::size_t position = holdings_[leaf.source].size(); position-- > 0;)
      if (const auto& parts = holdings_[leaf.source][position].compoundParts; !parts.empty())
        replace(account, 2 * position, mapped(parts, [&](const Polynomial& part) {
                  return Account::Use{.lemma = ledger.held(position) - held(part)};
                }));
    append(account.closed, std::exchange(account.rows, {}));
  }

  void settle(Account& account, Prover& prover) {
    Ledger& ledger = account.ledger;
    Leaf& leaf = ledger.leaf;
    for (std::size_t call = 0; call < leaf.targets.size(); ++call) {
      for (const auto& meter : meters_)
        if (meter->functions.contains(leaf.targets[call]))
          meter->prepareFold(leaf, call, prover);
      versions_.writeFold(leaf.folds[call], leaf.targets[call], 0, prover);
    }
    prover.write({.kind = StepKind::end});
    const auto factsOf = [&](const Monomial& product) {
      std::vector<std::size_t> facts;
      for (const auto& [variable, exponent] : product)
        facts.insert(facts.end(), exponent, ledger.have(variable, prover));
      return facts;
    };
    std::vector<checker::Step::Product> products;
    for (const Polynomial& cost : leaf.tree.costs)
      products.push_back({1, {prover.have(peakOf({cost}, terms_).term - terms_.nat(cost))}});
    for (const Account::Use& use : account.uses) {
      const Rational weight = use.weight.at(solution_);
      const Polynomial lemma = weight.isZero() ? 0 : ledger.termOf(use.lemma);
      if (lemma == 0)
        continue;
      for (const Quantity& quantity : use.estimate == nullptr ? holdings_[0] : std::vector<Quantity>())
        if (!quantity.parts.empty())
          prover.haveAbove(quantity.parts);
      products.push_back({weight, factsOf(use.rest)});
      products.back().facts.push_back(prover.have(
          lemma, [&] { use.estimate == nullptr ? prover.combine(lemma) : use.estimate->prove(lemma, prover); }));
    }
    for (const auto& [product, row] : account.closed)
      if (const Rational weight = row.at(solution_); !product.empty() && !weight.isZero())
        products.push_back({weight, factsOf(product)});
    prover.finish(std::move(products));
  }

  checker::Proof proof() {
    checker::Proof proof = versions_.blankProof(terms_);
    proof.slack = goal_.slack;
    for (Node version = 0; version < holdings_.size(); ++version) {
      Prover prover(terms_, version == 0 ? &proof.start : &proof.nodes[version - 1].steps);
      versions_.walk(version, prover, [&](const Tree&, std::size_t edge) { settle(accounts_.at(edge), prover); });
      Polynomial potential;
      for (const auto& [product, weight] : products_[version])
        potential += Polynomial(product, solution_[weight]);
      if (version != 0)
        proof.nodes[version - 1].potential = terms_.text(termAt(version, potential));
    }
    return proof;
  }

  Versions& versions_;
  const Goal& goal_;
  checker::Terms& terms_;
  Holdings holdings_;
  Polynomial claim_;
  Leaves leaves_;
  Meters meters_;
  std::map<std::size_t, Account> accounts_;
  std::size_t unknowns_ = 0;
  /// For each version, the unknown weight of each product of its quantities.
  std::vector<std::map<Monomial, Var>> products_;
  Point solution_;
};

std::size_t degreeBesidePowers(const upperbound::Bound& bound) {
  std::size_t degree = 0;
  for (const auto& term : bound.terms()) {
    std::size_t own = 0;
    for (const upperbound::Atom& atom : term.first) {
      const upperbound::Growth growth = upperbound::growthOf({atom});
      own += atom.kind == upperbound::Atom::Kind::max ? std::ranges::max(mapped(atom.operands, degreeBesidePowers))
             : growth.isExponential                   ? 0
                                                      : growth.degree;
    }
    degree = std::max(degree, own);
  }
  return degree;
}

bool isInOneMaximum(const upperbound::Bound& bound) {
  return any(bound.terms(), [&](const auto& term) {
    return growthOf(term.first) == bound.growth() &&
           all(term.first, [](const upperbound::Atom& atom) { return atom.kind == upperbound::Atom::Kind::max; });
  });
}

} // namespace

std::vector<Approach> approachesFor(const upperbound::Bound& bound) {
  const upperbound::Growth growth = bound.growth();
  const std::size_t degree = std::max<std::size_t>(growth.isExponential ? degreeBesidePowers(bound) : growth.degree, 1);
  std::vector<Sizes> choices{
      growth == upperbound::Growth::linear() && basesIn(bound).empty() ? Sizes::needed : Sizes::claimed, Sizes::norms};
  if (growth > upperbound::Growth::linear())
    choices.insert(isInOneMaximum(bound) ? choices.begin() : choices.end(),
                   {Sizes::greatest, Sizes::parameters, Sizes::needed});
  else
    choices.push_back(Sizes::parameters);
  std::vector<Approach> approaches = mapped(choices, [&](Sizes sizes) { return Approach{sizes, degree}; });
  // A loop with a constant number of iterations adds a counter to a product, and nothing to the claim's degree.
  approaches.insert(approaches.begin() + 2, {choices[0], degree + 1});
  approaches.push_back({Sizes::norms, degree + 1});
  if (choices[0] == Sizes::greatest)
    approaches.insert(approaches.begin(), {Sizes::greatest, degree, true});
  return approaches;
}

std::optional<BoundProof> monotoneProof(const Versions& versions, const std::vector<Counting>& countings,
                                        const Goal& goal, const Approach& approach, checker::Terms& terms) {
  const std::size_t spares = sparesFor(countings, goal.bound);
  const Skeleton wider = spares == 0 ? Skeleton() : versions.skeleton.withSpares(spares, terms);
  Versions own(versions, spares == 0 ? versions.skeleton : wider);
  try {
    return Accounts(own, countings, goal, approach.sizes, terms).find(approach);
  } catch (const Unproved&) {
    return std::nullopt;
  }
}

} // namespace phasebound::certify
