// From C's operators to polynomials. Sums and products are the same modulo 2^bits whenever they are reduced, so a value
// is brought into its type only where it is stored, compared, divided or widened. Each such place is a site.
#pragma once

#include "frontend/c/code/code.hpp"
#include "frontend/c/graph/flow_graph.hpp"
#include "frontend/c/tree/meaning.hpp"

namespace phasebound::frontend::c {

/// An action that gives `variable` a value that may lie outside `type`. C then adds a multiple of 2^bits.
struct Site {
  std::size_t action = 0;
  Var variable = 0;
  IntegerType type;
  /// The types of the operands keep the value between these.
  Rational low;
  Rational high;
  std::size_t line = 0;
};

/// The actions that tell how often a loop iterates.
struct LoopMarks {
  Symbol symbol;
  std::vector<std::size_t> reaches;
  std::vector<std::size_t> iterations;
};

/// An action that costs `work`, whose variables are the atoms and then the symbols. None of them is negative.
struct Charge {
  Polynomial work;
  std::vector<Polynomial> atoms;
  std::vector<Symbol> symbols;
  /// See op::CountWork.
  Symbol whole;
  bool needsApart = false;
};

/// A function in which nothing wraps around yet. Node 0 has one action, which does nothing.
struct PlainGraph {
  FlowGraph graph;
  /// Of each variable.
  std::vector<IntegerType> types;
  std::vector<Site> sites;
  std::set<std::size_t> loopLines;
  /// Whether it has arithmetic whose overflow is undefined.
  bool mayOverflow = false;
  /// The values of such arithmetic, by the node where they are computed.
  std::multimap<Node, std::pair<Polynomial, IntegerType>> overflows;
  /// Where it goes on in several ways, of which the program may have only one.
  std::set<Node> looseNodes;
  /// Those of them where it may as well not go on at all.
  std::set<Node> blockedNodes;
  /// What must not be 0, by the node where it divides.
  std::multimap<Node, Polynomial> divisors;
  /// See Variable::isLimit.
  std::set<Var> limits;
  /// Whether a cost may be negative.
  bool mayGiveBack = false;

  // What symbols may stand for. The cost of an action with symbols has 1 in their place, so it is no bound.
  std::vector<LoopMarks> loops;
  /// By the entry of each procedure.
  std::map<Node, Symbol> recursions;
  /// By action.
  std::map<std::size_t, Charge> charges;
  /// The actions whose cost is no cost, but the stated limit of the symbol with this name.
  std::map<std::size_t, std::string> callLimits;
};

/// `code` is linked, and has no memory. A negative cost counts as 0, but see Knowledge::isFirstTranslation.
[[nodiscard]] PlainGraph plainGraphOf(const Code& code, const CostModel& cost, bool isFirstTranslation = false);

} // namespace phasebound::frontend::c
