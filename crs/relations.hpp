// Cost relations (Albert, Arenas, Genaim and Puebla, JAR 2011). An equation
//
//     C(x) = cost + D1(y1) + ... + Dk(yk)     where its guard holds
//
// has the same parts as an edge, and shares its type. The meaning differs in one point: the calls are evaluated from
// left to right, and a call is reached only if those before it were completed. So a call can hand values to the
// later ones, through output arguments.
#pragma once

#include "frontend/system.hpp"

#include <cstdint>

namespace phasebound::crs {

using namespace frontend;

using RelationId = LocationId;
using Equation = Edge;

struct Relation {
  std::string name;
  Names parameters;
  /// The location or relation of the input that this one came from.
  std::string origin;
  /// The sorted positions of the parameters that an evaluation determines. The others are its inputs.
  std::vector<Var> outputs;

  [[nodiscard]] std::vector<Var> inputs() const;
};

enum class Form : std::uint8_t {
  /// A relation for each location, with the next location as the last call.
  flat,
  /// Loops are directly recursive relations, and their callers go on from their outputs.
  nested,
};

struct CostRelations {
  std::vector<Relation> relations;
  std::vector<Equation> equations;
  RelationId entry;
  Form form = Form::nested;

  [[nodiscard]] Graph graph() const;
  /// The positions of each relation's equations.
  [[nodiscard]] std::vector<std::vector<std::size_t>> definitions() const;
};

/// Whether they mean what their equations mean as edges, as the flat form must: no relation has outputs, and where an
/// equation has several calls, every relation may stop at once.
[[nodiscard]] bool areFlat(const CostRelations& relations);

/// With equations whose cost cannot be negative, since a negative one counts as 0.
[[nodiscard]] CostRelations withoutNegativeCosts(CostRelations relations);

/// The flat form. Each relation has an equation that stops, since a run may.
[[nodiscard]] CostRelations flatRelations(TransitionSystem system);

/// The same equations as edges, where every call is reached. No evaluation costs more than that system's worst run.
[[nodiscard]] TransitionSystem asSystem(CostRelations relations);

/// The edges of `system` as equations, where an evaluation is complete only once it has come to a return.
/// What an edge calls before its last call is a procedure, to which no edge jumps.
[[nodiscard]] CostRelations relationsWithReturns(TransitionSystem system, const std::vector<std::vector<Var>>& outputs,
                                                 const LocationSet& isReturn);

/// The edges of `system` as equations, as they are.
[[nodiscard]] CostRelations asRelations(TransitionSystem system);

} // namespace phasebound::crs
