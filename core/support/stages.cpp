#include "core/support/stages.hpp"

#include <cstdlib>
#include <utility>
#include <vector>

namespace phasebound::core {
namespace {

struct Inspector {
  Tracer tracer;
  StageCosts costs;
  /// The stages that are under way, the innermost last.
  std::vector<std::string> open{"other"};
  Deadline::Clock::time_point since = Deadline::Clock::now();
  Work workSince = workSpent();

  /// Gives what has been spent since the last call to the innermost stage.
  void settle() {
    const auto now = Deadline::Clock::now();
    StageCost& cost = costs[open.back()];
    cost.seconds += std::chrono::duration<double>(now - std::exchange(since, now)).count();
    cost.work += workSpent() - std::min(std::exchange(workSince, workSpent()), workSpent());
  }
};

std::optional<Inspector> inspector;

} // namespace

Inspection::Inspection(Tracer tracer) {
  inspector = Inspector{std::move(tracer)};
}

Inspection::~Inspection() {
  inspector.reset();
}

StageCosts Inspection::takeCosts() {
  if (!inspector)
    return {};
  inspector->settle();
  return std::exchange(inspector->costs, {});
}

void Inspection::addCosts(const StageCosts& costs) {
  for (const auto& [name, cost] : costs) {
    if (!inspector)
      return;
    StageCost& sum = inspector->costs[name];
    sum = {sum.runs + cost.runs, sum.work + cost.work, sum.seconds + cost.seconds};
  }
}

bool Inspection::traces() {
  return inspector && inspector->tracer;
}

void Inspection::trace(const std::string& stage, const std::string& text) {
  if (inspector && inspector->tracer)
    inspector->tracer(stage, text);
}

bool Inspection::checksForms() {
  static const bool isSet = std::getenv("PHASEBOUND_CHECK_STAGES") != nullptr;
  return isSet;
}

Stage::Stage(std::string_view name) : isMeasured_(inspector.has_value()) {
  if (!inspector)
    return;
  inspector->settle();
  ++inspector->costs[inspector->open.emplace_back(name)].runs;
}

Stage::~Stage() {
  if (!isMeasured_ || !inspector)
    return;
  inspector->settle();
  inspector->open.pop_back();
}

} // namespace phasebound::core
