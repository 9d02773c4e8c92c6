#include "cli/certificates/views.hpp"

#include "cli/input/project.hpp"
#include "cli/settings/options.hpp"
#include "frontend/c/exact.hpp"
#include "frontend/c/lowering/library.hpp"
#include "frontend/text/scope.hpp"

namespace phasebound::cli::certificates {
namespace {

const Names optionsOfC{"function",           "cost",           "cost-variable",    "integers",
                       "memory-assumptions", "function-costs", "function-changes", "loop-limits"};

void requireInputs(const checker::Claim& claim, bool widensTypes, const c::Model& model) {
  checker::Terms terms;
  std::vector<Polynomial> inputs;
  Point first;
  if (claim.divergence) {
    first = *claim.divergence;
    inputs.assign(first.begin(), first.end());
  } else if (const auto& family = claim.family) {
    inputs =
        mapped(family->inputs, [&](const std::string& text) { return terms.read(text, Names{family->parameter}); });
    first = mapped(inputs, [&](const Polynomial& input) { return terms.composed(input, {family->first}).constant(); });
  }
  const auto assumed = parseFormula("the claim", claim.option("assume").value_or("0 <= 0"), claim.variables);
  if (const std::string objection = c::objectionTo(inputs, first, widensTypes, assumed, model); !objection.empty())
    throw checker::Rejection(objection);
}

} // namespace

std::map<std::string, Names> questionOf(const Input& input, const Settings& settings) {
  std::map<std::string, Names> question;
  if (settings.assumption)
    question["assume"] = {settings.assumption->text};
  if (settings.costVariable)
    question["cost-variable"] = {settings.costVariable->text};
  if (!(input.function + input.entry).empty())
    question["function"] = {input.function + input.entry};
  if (!input.program)
    return question;
  if (!settings.costVariable)
    question["cost"] = {settings.countsTicks ? "ticks" : settings.countsWork ? "work" : "steps"};
  question["integers"] = {settings.integers == c::Integers::c ? "c" : "mathematical"};
  question["memory-assumptions"] = settings.memoryAssumptions;
  question["function-costs"] = mapped(settings.functionCosts, &Value::text);
  question["function-changes"] = mapped(settings.functionChanges, &Value::text);
  question["loop-limits"] = mapped(settings.loopLimits, &Value::text);
  std::erase_if(question, [](const auto& option) { return option.second.empty(); });
  return question;
}

Views::Views(const File& file, const checker::Certificate& certificate, const Settings& settings)
    : settings_{.command = "check", .clang = settings.clang} {
  const checker::Claim& claim = certificate.claim;
  if (!file.program) {
    others_ = checker::programsIn(file.source, file.format, claim);
    return;
  }
  for (const auto& [name, texts] : claim.options) {
    if (texts.empty() || (name != "assume" && !contains(optionsOfC, name)))
      throw InputError("the certificate is malformed: its claim has no use for the option '" + name + "'");
    const Option& option = *std::ranges::find(options(), name, &Option::name);
    if (option.kind == Option::Kind::single)
      (void)claim.option(name);
    if (name != "assume")
      option.apply(settings_, mapped(texts, [](const std::string& text) { return Value{text, {"the claim"}}; }));
  }
  if (claim.options.contains("cost") && settings_.costVariable)
    throw InputError("the certificate is malformed: its claim has both 'cost' and 'cost-variable'");
  const std::string function = claim.option("function").value_or("");
  if (file.project->unit->function(function) == nullptr)
    return;
  File fresh = file;
  fresh.detail.reset();
  fresh.limitsCheckedFor.clear();
  fresh.refutations.clear();
  c::Knowledge knowledge = knowledgeOf(*file.project, settings_);
  knowledge.isFirstTranslation = certificate.translation == 1;
  fresh.knowledge = std::make_shared<const c::Knowledge>(std::move(knowledge));
  translation_ = inputOf(fresh, function, settings_);
  if (certificate.translation == 1) {
    implied_ = file.project->assumptions;
    append(implied_, Names{c::streamAssumption, c::refundAssumption});
  }
}

checker::Claim Views::completed(checker::Claim claim) const {
  if (!translation_)
    return claim;
  for (const std::string& assumption : translation_->assumptions)
    if (contains(implied_, assumption))
      appendNew(claim.assumptions, assumption);
  for (const std::string& function : translation_->model->code().uncounted)
    appendNew(claim.uncounted, function);
  return claim;
}

checker::Program Views::programOf(const std::string& view, bool isLower, const checker::Claim& claim) const {
  if (others_)
    return others_(view, isLower);
  if (!translation_)
    throw checker::Rejection("the program does not define the claim's function");
  for (const std::string& assumption : translation_->assumptions)
    if (!contains(claim.assumptions, assumption) && !contains(implied_, assumption))
      throw checker::Rejection("the claim does not list the assumption that " + assumption);
  const c::Model& model = *translation_->model;
  if (isLower)
    requireInputs(claim, view == wideView || settings_.integers != c::Integers::c, model);
  if (isLower && claim.family && view == wideView && settings_.integers == c::Integers::c &&
      !contains(claim.assumptions, wideAssumption))
    throw checker::Rejection(std::string("the claim does not list the assumption that ") + wideAssumption);
  std::optional<TransitionSystem> system;
  if (isLower && view == exactView)
    system = exactSystemOf(model, settings_.integers == c::Integers::c);
  else if (isLower && view == wideView && !claim.divergence)
    system = exactSystemOf(model, false);
  else if (!isLower && contains(upperViews, view))
    system = view == upperViews[0] ? withGraph(*translation_, model.graph(c::Limits::few), settings_).system
                                   : translation_->system;
  if (!system)
    throw checker::Rejection("C has no view '" + view + "' for this");
  return checker::Program(std::move(*system));
}

} // namespace phasebound::cli::certificates
