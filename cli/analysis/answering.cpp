#include "cli/analysis/answering.hpp"

#include "cli/analysis/shares.hpp"
#include "cli/analysis/sides.hpp"
#include "cli/analysis/simulation.hpp"
#include "cli/running/outcome.hpp"
#include "core/support/allowance.hpp"
#include "frontend/c/model.hpp"

namespace phasebound::cli {
namespace {

constexpr Work workForCloserLook = 25'000'000;
constexpr std::size_t mostCloserLooks = 3;
/// A closer look at a larger function would not end in time.
constexpr std::size_t mostInstructionsInDetail = 2500;
constexpr std::size_t mostInstructionsWithCopies = 12'000;

Answered bothSides(const File& file, const std::string& name, const Settings& settings) {
  Answered result{inputOf(file, name, settings)};
  const Input& input = result.input;
  CostAnswer& answer = result.answer = {.variables = input.system.inputs(),
                                        .solver = settings.solver.name,
                                        .explains = settings.explains,
                                        .function = input.function,
                                        .assumptions = input.assumptions,
                                        .warnings = input.warnings,
                                        .entry = input.entry};
  if (settings.solver.name != "builtin")
    answer.solverArguments = upperbound::argumentsFor(settings.solver);
  if (input.model)
    append(answer.uncounted, input.model->code().uncounted);
  if (!settings.replay && (settings.at || settings.command == "simulate"))
    answer.at = pointOf(settings.at.value_or(std::vector<Value>()), input, answer.warnings);
  findBothSides(input, settings, answer);
  return result;
}

/// Nothing if it takes too long, or lacks an input that the settings name.
std::optional<Answered> inDetail(File file, c::Detail detail, const std::string& name, const Settings& settings) {
  file.detail = std::make_shared<const c::Detail>(std::move(detail));
  try {
    return attempt(workForCloserLook, [&] { return bothSides(file, name, settings); });
  } catch (const InputError&) {
    return std::nullopt;
  } catch (const Timeout&) {
    return std::nullopt;
  }
}

std::optional<c::Detail> closerThan(const c::Model& model) {
  c::Detail detail = model.detail();
  const c::Code& code = model.code();
  if (!model.obstacles().empty() || code.instructions.size() > mostInstructionsWithCopies)
    return std::nullopt;
  if (!code.summarised.empty())
    detail.copied.insert(code.summarised.begin(), code.summarised.end());
  else if (model.isOutline() && code.instructions.size() <= mostInstructionsInDetail)
    detail.allowsOutline = false;
  else
    return std::nullopt;
  return detail;
}

void improve(Answered& best, const File& file, const std::string& name, const Settings& settings) {
  const auto boundOf = [](const Answered& each) -> const auto& { return each.answer.analysis.solution.bound; };
  auto model = best.input.model;
  for (std::size_t look = 0;
       look < mostCloserLooks && !boundOf(best) && !best.answer.analysis.divergence && !best.answer.conditional;
       ++look) {
    const auto detail = closerThan(*model);
    auto next = detail ? inDetail(file, *detail, name, settings) : std::nullopt;
    if (!next)
      break;
    model = next->input.model;
    if (boundOf(*next) || next->answer.conditional || next->answer.analysis.divergence)
      best = std::move(*next);
  }
  // What ends without a zero at the end of its characters should not assume one.
  if (!boundOf(best) || !best.input.model->scansStrings())
    return;
  c::Detail detail = best.input.model->detail();
  detail.scans = false;
  auto plain = inDetail(file, detail, name, settings);
  if (plain && boundOf(*plain) && boundOf(*plain)->growth() <= boundOf(best)->growth() &&
      plain->answer.assumptions.size() < best.answer.assumptions.size())
    best = std::move(*plain);
}

Answered bestOf(const File& given, const std::string& name, const Settings& settings) {
  const File file = withoutRefutedLimits(given, name, settings);
  Answered best = bothSides(file, name, settings);
  if (best.input.model)
    improve(best, file, name, settings);
  return best;
}

Answered within(Work work, const File& file, const std::string& name, const Settings& settings) {
  const Allowance allowance(work);
  auto best = inTime([&] { return bestOf(file, name, settings); });
  if (!best && !allowance.isSpent())
    throw Timeout();
  if (!best)
    best = {{file}, {.solver = settings.solver.name, .function = name}};
  upperbound::Analysis& analysis = best->answer.analysis;
  analysis.timedOut = analysis.timedOut && !allowance.isSpent();
  if (allowance.isSpent() && !analysis.solution.bound && best->answer.obstacles().empty())
    analysis.solution.loops = {{.reason = "the analysis ran out of its budget"}};
  return std::move(*best);
}

} // namespace

std::map<std::string, std::string> optionsOf(const Settings& settings) {
  std::map<std::string, std::string> options;
  if (settings.assumption)
    options["assume"] = settings.assumption->text;
  if (settings.costVariable)
    options["cost-variable"] = settings.costVariable->text;
  if (!settings.countsWork)
    options["cost"] = settings.countsTicks ? "ticks" : "steps";
  if (settings.integers != c::Integers::c)
    options["integers"] = "mathematical";
  return options;
}

Answered answered(const File& file, const std::string& name, const Settings& settings, std::optional<Work> allowance) {
  const bool simulates = settings.command == "simulate";
  Answered result = [&] {
    const Deadline share(shareOfTime(simulates || settings.report ? 0.5 : 1));
    return allowance ? within(*allowance, file, name, settings) : bestOf(file, name, settings);
  }();
  auto& [input, answer] = result;
  answer.options = optionsOf(settings);
  if (simulates)
    simulate(input, settings, answer);
  if (const auto value = answer.value(); value && answer.run && answer.run->cost > *value)
    throw Fault("a run costs " + decimalText(answer.run->cost) + ", and the bound gives " + decimalText(*value) +
                ". The solver '" + answer.solver + "' is wrong");
  if ((settings.explains || settings.report) && !settings.onlyCertified && !input.system.locations.empty())
    answer.sourceLoops =
        sourceLoopsOf(input, settings, [&](const Input& each) { return upperBoundOf(each, settings); });
  return result;
}

} // namespace phasebound::cli
