#include "frontend/formats/builder.hpp"

#include "core/support/names.hpp"

namespace phasebound::frontend {

LocationId SystemBuilder::location(const std::string& name, std::size_t arity) {
  const auto [entry, isNew] = ids_.try_emplace({name, arity}, system_.locations.size());
  if (isNew) {
    system_.addLocation(name, Names(arity));
    uses_.emplace_back();
  }
  return entry->second;
}

LocationId SystemBuilder::location(const Term& call) {
  if (!call.isCall() || call.text.empty() || std::string_view("+-*/^<=>=").find(call.text) != std::string_view::npos)
    source_.fail(call.offset, "expected a location with its arguments");
  const LocationId id = location(call.name(), call.children.size());
  if (uses_[id].offset == 0)
    uses_[id].offset = call.offset;
  return id;
}

void SystemBuilder::nameParameters(LocationId location, const Names& names) {
  static const Spelling spelling{"'.!$", plainSpelling().reserved, {}};
  if (std::exchange(uses_[location].isNamed, true))
    return;
  Names& parameters = system_.locations[location].parameters;
  const auto end = names.begin() + std::ssize(parameters);
  parameters = spelling.spell({names.begin(), end});
}

void SystemBuilder::addRule(const RuleTerms& rule) {
  Scope scope(source_, rules_);
  std::vector<Constraint> implied;
  Edge edge{location(rule.head), rule.head.children.size()};
  for (const std::string& name : rule.booleans)
    scope.markBoolean(name);
  // A later part may tell the sort of a variable that an earlier one has, so each is looked at twice.
  for (int pass = 0; rules_.hasTheory && pass < 2; ++pass) {
    for (const Term* call : rule.calls)
      for (const Term& argument : call->children)
        scope.inferBooleans(argument, false);
    for (const Term* part : {rule.guard, rule.cost})
      if (part != nullptr)
        scope.inferBooleans(*part, part == rule.guard);
  }
  scope.declareParameters(rule.head.children, implied);
  nameParameters(edge.source, scope.names());
  for (const Term& parameter : rules_.hasTheory ? rule.head.children : std::vector<Term>())
    if (parameter.kind == Term::Kind::name)
      (void)scope.polynomial(parameter); // It refuses one that is used as a truth value.
  for (const Term* call : rule.calls)
    edge.calls.push_back(
        {location(*call), mapped(call->children, [&](const Term& term) { return scope.argument(term, implied); })});
  if (rule.cost != nullptr)
    edge.cost = scope.polynomial(*rule.cost);
  Formula guard = rule.guard == nullptr ? Formula(1) : scope.formula(*rule.guard);
  addEdges(scope.edges(std::move(edge), std::move(guard), implied, rule.head));
}

void SystemBuilder::addEdges(std::vector<Edge> edges) {
  std::ranges::move(edges, std::back_inserter(system_.edges));
}

void SystemBuilder::requireOneArityEach() const {
  for (const auto& [key, id] : ids_) {
    const LocationId main = find(key.first).value_or(id);
    if (main != id && uses_[main].isNamed)
      source_.fail(uses_[id].offset, "'" + key.first + "' has " + std::to_string(key.second) + " arguments here, and " +
                                         std::to_string(system_.locations[main].parameters.size()) + " on line " +
                                         std::to_string(source_.lineAt(uses_[main].offset)));
  }
}

std::optional<LocationId> SystemBuilder::find(const std::string& name) const {
  std::optional<LocationId> best;
  for (auto entry = ids_.lower_bound({name, 0}); entry != ids_.end() && entry->first.first == name; ++entry)
    if (!best || (uses_[entry->second].isNamed && (!uses_[*best].isNamed || entry->second < *best)))
      best = entry->second;
  return best;
}

TransitionSystem SystemBuilder::finish(LocationId entry) && {
  for (const Edge& edge : system_.edges)
    for (const Call& call : edge.calls)
      if (call.arguments.size() == edge.arity)
        nameParameters(call.target, system_.locations[edge.source].parameters);
  for (const LocationId id : indices<LocationId>(uses_.size()))
    if (!uses_[id].isNamed)
      nameParameters(id, mapped(indices(system_.locations[id].parameters.size()),
                                [](std::size_t i) { return "X" + std::to_string(i + 1); }));
  system_.entry = entry;
  return std::move(system_);
}

} // namespace phasebound::frontend
