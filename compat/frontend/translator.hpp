// A C function as a flow graph, for those who want it before it is a transition system.
#pragma once

#include "frontend/c/graph/flow_graph.hpp"
#include "frontend/c/program.hpp"
#include "frontend/c/tree/types.hpp"
#include "frontend/c/tree/unit.hpp"

#include <deque>
#include <span>

namespace phasebound::frontend::c {

struct Draft {
  /// A variable to which an action gives a computed value, if that lies in this range. Other actions wrap it around.
  struct Unsigned {
    std::size_t action;
    Var variable;
    Rational least;
    Rational greatest;
    bool isComputed;
  };

  FlowGraph graph;
  std::set<std::string> assumptions;
  std::set<std::size_t> loopLines;
  /// What could not be modelled, and where.
  Names obstacles;
  /// The values that may wrap around, and that a cost, a loop or an assertion depends on.
  std::vector<Unsigned> unsignedValues;
};

class Translator {
public:
  Translator(const Unit& unit, CostModel cost, Integers integers = Integers::c)
      : unit_(unit), cost_(std::move(cost)), integers_(integers) {}

  [[nodiscard]] Draft translate(const std::string& function) &&;

private:
  const Unit& unit_;
  CostModel cost_;
  Integers integers_;
};

} // namespace phasebound::frontend::c
