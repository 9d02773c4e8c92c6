#include "frontend/c/tree/callbacks.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"

namespace phasebound::frontend::c {
namespace {

using namespace core;

/// A holder is a variable, with all its parts and all that it points to, or a function's result. These two are none.
const std::string nowhere;
const std::string outside = "#outside";

class Flows {
public:
  explicit Flows(const Unit& unit) : unit_(unit) {}

  /// Whatever address the value of `node` has in it goes to `holder`.
  void follow(const Syntax& node, const std::string& holder) {
    spend(2);
    if (!node.facts.constant.empty())
      return;
    switch (node.facts.construct) {
    case Construct::functionName:
    case Construct::variableName:
      sources_[holder].insert(node.id);
      break;
    case Construct::function:
      function_ = node.has(Mark::isDefinition) ? node.id : function_;
      if (node.has(Mark::isExternal) || unit_.isPointedTo(node.name))
        sources_[outside].insert(resultOf(node.id));
      followAll(node, nowhere);
      break;
    case Construct::variable:
      if (node.has(Mark::isExternal) || node.has(Mark::isVolatile))
        sources_[outside].insert(node.id);
      followAll(node, node.id);
      break;
    case Construct::assignment:
    case Construct::update:
      follow(node.children.at(0), holder);
      sources_[holder].insert(targetOf(node.children.at(0)));
      follow(node.children.at(1), targetOf(node.children.at(0)));
      break;
    case Construct::call:
      followCall(node, holder);
      break;
    case Construct::returnFrom:
      followAll(node, resultOf(function_));
      break;
    case Construct::assembly:
    case Construct::atomic:
      followAll(node, outside);
      break;
    case Construct::member:
    case Construct::subscript:
      followAll(node, node.facts.integer && isOwnPart(node) ? nowhere : holder);
      break;
    case Construct::comparison:
    case Construct::logical:
    case Construct::negation:
      followAll(node, nowhere);
      break;
    default:
      followAll(node, node.operation == "PointerToIntegral" ? outside : holder);
    }
  }

  [[nodiscard]] AddressFlows result() {
    AddressFlows flows{reaching(outside)};
    for (std::size_t i = 0; i < calls_.size(); ++i)
      flows.called[calls_[i]] = reaching(calleeOf(i));
    return flows;
  }

private:
  /// What has escaped is not followed further, since it may be anywhere.
  std::vector<std::string> reaching(const std::string& holder) {
    std::vector<std::string> found{holder};
    std::set<std::string> seen{holder, outside};
    for (std::size_t i = 0; i < found.size(); ++i) {
      spend(10 * sources_[found[i]].size());
      for (const std::string& source : sources_[found[i]])
        if (seen.insert(source).second)
          found.push_back(source);
    }
    return found;
  }

  /// Whether it is a part of a variable, read with the type that it was stored with. An integer there is no address,
  /// unless one was converted, and then that has escaped.
  static bool isOwnPart(const Syntax& place) {
    const Syntax& node = place.bare();
    if (node.is(Construct::variableName))
      return true;
    return (node.is(Construct::member) || node.is(Construct::subscript)) && !node.has(Mark::isInUnion) &&
           !Unit::goesThroughPointer(node) && isOwnPart(node.children.at(0));
  }

  static std::string calleeOf(std::size_t call) { return "#call " + std::to_string(call); }
  static std::string resultOf(const std::string& function) { return "#result " + function; }

  static std::string targetOf(const Syntax& place) {
    const Syntax& node = objectOf(place);
    if (Unit::goesThroughPointer(node))
      return outside;
    return node.is(Construct::variableName) ? node.id : targetOf(node.children.at(0));
  }

  void followAll(const Syntax& node, const std::string& holder) {
    for (const Syntax& child : node.children)
      follow(child, holder);
  }

  void followCall(const Syntax& call, const std::string& holder) {
    const Syntax* callee = call.has(Mark::isWeak) ? nullptr : unit_.function(unit_.calleeOf(call));
    if (callee != nullptr)
      sources_[holder].insert(resultOf(callee->id));
    if (call.id.empty()) {
      calls_.push_back(&call);
      follow(call.children.at(0), calleeOf(calls_.size() - 1));
    }
    for (std::size_t i = 0; i + 1 < call.children.size(); ++i) {
      const bool isBound =
          callee != nullptr && i < callee->children.size() && callee->children[i].is(Construct::parameter);
      follow(call.children[i + 1], isBound ? callee->children[i].id : outside);
    }
  }

  const Unit& unit_;
  std::string function_;
  std::vector<const Syntax*> calls_;
  /// For each holder, what flows into it.
  std::map<std::string, std::set<std::string>> sources_;
};

} // namespace

AddressFlows addressFlowsOf(const Syntax& root, const Unit& unit) {
  Flows flows(unit);
  flows.follow(root, nowhere);
  return flows.result();
}

} // namespace phasebound::frontend::c
