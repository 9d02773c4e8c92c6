// Summaries of cost relations with their proofs. They are found on first use, and only those that are proved are kept.
#pragma once

#include "certify/steps/prover.hpp"
#include "checker/program.hpp"

namespace phasebound::certify {

/// Without its dead ends.
[[nodiscard]] crs::CostRelations relationsOf(const checker::Program& program);

class Summaries {
public:
  using Cases = std::vector<std::vector<Polynomial>>;

  /// With `hasCases`, a relation's outcomes are kept apart where that can be proved.
  Summaries(const checker::Program& program, bool hasCases, checker::Terms& terms)
      : program_(program), hasCases_(hasCases), terms_(terms) {}

  /// The number of the location's summary, unless it would say nothing.
  [[nodiscard]] std::optional<std::size_t> of(Node location);
  /// The constraints of each outcome of a summary, on the arguments of `call`.
  [[nodiscard]] std::vector<std::vector<Constraint>> outcomesAt(std::size_t summary, const frontend::Call& call) const;

  std::vector<checker::Summary> proofs;

private:
  using Candidates = std::map<Node, std::vector<Conjunction>>;
  /// For each location, a bound on a result that is not linear.
  using Sizes = std::map<Node, std::vector<Polynomial>>;

  void findAll();
  bool add(const Candidates& candidates, const Sizes& sizes);
  void prove(std::size_t summary);
  void proveFrom(std::size_t position, const checker::State& state, const Cases& own, Prover& prover) const;

  const checker::Program& program_;
  bool hasCases_;
  checker::Terms& terms_;
  bool isSearched_ = false;
  std::vector<Cases> cases_;
  std::map<Node, std::size_t> numbers_;
};

} // namespace phasebound::certify
