#include "checker/program.hpp"

#include "core/support/budget.hpp"
#include "crs/formats/ces_reader.hpp"
#include "crs/formats/json.hpp"
#include "crs/peak.hpp"
#include "frontend/formats/ari.hpp"
#include "frontend/formats/flowchart.hpp"
#include "frontend/formats/json.hpp"
#include "frontend/formats/koat.hpp"
#include "frontend/formats/smt2.hpp"
#include "frontend/transform/costs.hpp"
#include "frontend/transform/peak.hpp"

namespace phasebound::checker {

using namespace frontend;

namespace {

constexpr std::size_t mostPendingCalls = 1000;

crs::CostRelations relationsIn(const Source& source, const std::string& format, const Claim& claim) {
  const auto name = claim.option("function");
  if (format != "ces" && !name)
    return crs::readRelationsJson(source);
  crs::Entries entries = crs::readEntries(source, claim.option("cost-centre").value_or(""));
  const auto entry = std::ranges::find_if(entries.all, [&](const auto& each) { return !name || each.first == name; });
  if (entry == entries.all.end())
    throw Rejection("the program has no entry '" + name.value_or("") + "'");
  entries.relations.entry = entry->second;
  return std::move(entries.relations);
}

/// Whether each output of the call can be given any value, by a variable that nothing else up to that call depends on.
bool takesAnyResult(const Edge& edge, std::size_t position, const std::vector<std::vector<Var>>& outputs) {
  std::map<Var, std::size_t> uses;
  const auto count = [&](const Polynomial& term) { term.forEachVariable([&](Var variable) { ++uses[variable]; }); };
  count(edge.cost);
  for (const Constraint& constraint : edge.guard.constraints())
    count(constraint.expr);
  for (std::size_t i = 0; i <= position; ++i)
    std::ranges::for_each(edge.calls[i].arguments, count);
  const Call& call = edge.calls[position];
  return all(outputs[call.target], [&](Var output) {
    return any(call.arguments[output].linear().terms(), [&](const LinearExpr::Term& term) {
      return term.coefficient.abs() == 1 && uses[term.variable] == 1 &&
             (term.variable >= edge.arity || contains(outputs[edge.source], term.variable));
    });
  });
}

/// The edge up to that call, whose outputs are new variables.
Edge withAnyResult(Edge edge, std::size_t position, const std::vector<std::vector<Var>>& outputs) {
  edge.calls.resize(position + 1);
  for (const Var output : outputs[edge.calls.back().target]) {
    edge.calls.back().arguments[output] = Polynomial::variable(edge.variableCount());
    edge.auxiliaries.emplace_back("result");
  }
  return edge;
}

} // namespace

std::size_t State::size() const {
  if (calls.size() > mostPendingCalls)
    throw OutOfBudget();
  std::size_t size = spent.termCount() + calls.size();
  for (const Call& call : calls)
    for (const Polynomial& argument : call.arguments)
      size += argument.termCount();
  return size;
}

Program::Program(const crs::CostRelations& relations) : Program(crs::asSystem(relations)) {
  isSequential = relations.form == crs::Form::nested || !crs::areFlat(relations);
  if (!isSequential)
    return;
  outputs = mapped(relations.relations, &crs::Relation::outputs);
  if (const LocationId entry = system.entry; !outputs[entry].empty()) {
    system.entry = system.addLocation("entry", Names(system.inputs()));
    outputs.emplace_back();
    system.edges.push_back(withAnyResult(system.jump(system.entry, entry), 0, outputs));
  }
  firstDeadEnd = system.edges.size();
  for (std::size_t index = 0; index < firstDeadEnd; ++index)
    for (std::size_t position = 0; position < system.edges[index].calls.size(); ++position)
      if (!takesAnyResult(system.edges[index], position, outputs))
        system.edges.push_back(withAnyResult(system.edges[index], position, outputs));
  outgoing = system.outgoing();
}

Program::Program(TransitionSystem own)
    : system(std::move(own)), firstDeadEnd(system.edges.size()), outgoing(system.outgoing()) {
  for (const Edge& edge : system.edges)
    for (const Call& call : edge.calls)
      if (!all(call.arguments, [](const Polynomial& argument) { return argument.commonDenominator() == 1; }))
        throw Rejection("an argument of the program may be no integer");
}

std::vector<Call> Program::activeOf(std::vector<Call> calls) const {
  std::erase_if(calls, [&](const Call& call) { return outgoing[call.target].empty(); });
  return calls;
}

std::vector<Branch> Program::branchesOf(const State& state, Terms& terms) const {
  const Call& first = state.calls.at(0);
  const std::vector<Call> rest(state.calls.begin() + 1, state.calls.end());
  std::vector<Branch> branches;
  bool canGoOn = false;
  for (const std::size_t index : outgoing[first.target]) {
    const Edge& edge = system.edges[index];
    std::vector<Polynomial> values = first.arguments;
    for (std::size_t i = 0; i < edge.auxiliaries.size(); ++i)
      values.push_back(Polynomial::variable(state.count + i));
    const auto there = [&](const Polynomial& value) { return value.composed(values); };
    Branch& branch = branches.emplace_back(Branch{.edge = index});
    branch.state = {.count = state.count + edge.auxiliaries.size(),
                    .calls = {},
                    .spent = state.spent + terms.nat(there(edge.cost)),
                    .hasMoved = true};
    for (const Call& call : activeOf(edge.calls))
      branch.state.calls.push_back({call.target, mapped(call.arguments, there)});
    if (index < firstDeadEnd)
      append(branch.state.calls, rest);
    for (const auto& [expr, isEquality] : edge.guard.constraints())
      branch.guard.push_back({there(expr), isEquality});
    // A branch is kept while its steps are read, so its size counts as work.
    spend(8 * branch.state.size() + 64 * branch.state.spent.products().size());
    canGoOn = canGoOn || edge.guard.isTrue();
  }
  // A run that stops before an edge without a guard costs no more than one that takes it.
  if (!canGoOn || !state.hasMoved)
    branches.push_back({{.count = state.count,
                         .calls = isSequential ? std::vector<Call>() : rest,
                         .spent = state.spent,
                         .hasMoved = state.hasMoved}});
  return branches;
}

Program readProgram(const Source& source, const std::string& format, const Claim& claim, bool isPeak) {
  const bool areRelations = format == "ces" || (format == "json" && crs::holdsRelations(source));
  for (const auto& option : claim.options)
    if (option.first != "assume" && option.first != "peak" &&
        option.first != (areRelations ? "function" : "cost-variable") &&
        !(format == "ces" && option.first == "cost-centre"))
      throw Rejection("the claim's option '" + option.first + "' does not apply to this program");
  if (areRelations) {
    const crs::CostRelations relations = relationsIn(source, format, claim);
    return Program(isPeak ? crs::withPeakAsCost(relations) : relations);
  }
  const std::map<std::string, TransitionSystem (*)(const Source&)> readers{{"koat", readKoat},    {"koat2", readKoat},
                                                                           {"ari", readAri},      {"smt2", readSmt2},
                                                                           {"fc", readFlowchart}, {"json", readJson}};
  if (!readers.contains(format))
    throw InputError(format == "c" ? "C needs its front end; use `phasebound check`" : "'" + format + "' is no format",
                     {source.name()});
  TransitionSystem system = readers.at(format)(source);
  if (const auto variable = claim.option("cost-variable"))
    system = withCostVariable(std::move(system), *variable);
  return Program(isPeak ? withPeakAsCost(system) : std::move(system));
}

} // namespace phasebound::checker
