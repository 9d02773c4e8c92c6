// What the readers share: a table of locations, and rules of the form `head -> calls`.
#pragma once

#include "frontend/text/scope.hpp"

namespace phasebound::frontend {

/// The parts of a rule. Each pointer may be null.
struct RuleTerms {
  const Term& head;
  std::vector<const Term*> calls;
  const Term* guard = nullptr;
  const Term* cost = nullptr;
  /// The variables that it declares with the sort `Bool`.
  Names booleans;
};

class SystemBuilder {
public:
  SystemBuilder(const Source& source, Scope::Rules rules) : source_(source), rules_(rules) {}

  /// The location of this name and arity, which is made on first use.
  LocationId location(const std::string& name, std::size_t arity);
  /// The same for a term `name(arguments)`.
  LocationId location(const Term& call);
  /// Names a location's parameters, unless they have names.
  void nameParameters(LocationId location, const Names& names);
  void addRule(const RuleTerms& rule);
  void addEdges(std::vector<Edge> edges);

  /// Refuses a name that has rules and is used with two arities, since that is most likely a slip.
  void requireOneArityEach() const;
  /// The location `name` that has rules, or else any of that name.
  [[nodiscard]] std::optional<LocationId> find(const std::string& name) const;
  [[nodiscard]] Names locationNames() const { return mapped(system_.locations, &Location::name); }

  /// A location without rules takes the names of its parameters from a caller.
  [[nodiscard]] TransitionSystem finish(LocationId entry) &&;

private:
  struct Use {
    std::size_t offset = 0;
    bool isNamed = false;
  };

  const Source& source_;
  Scope::Rules rules_;
  TransitionSystem system_;
  std::map<std::pair<std::string, std::size_t>, LocationId> ids_;
  std::vector<Use> uses_;
};

} // namespace phasebound::frontend
