#include "driver/certificates/views.hpp"

#include "core/support/effort.hpp"
#include "driver/analysis/lower.hpp"
#include "driver/input/project.hpp"
#include "frontend/c/exact.hpp"
#include "frontend/c/lowering/library.hpp"
#include "frontend/c/memory/regions.hpp"
#include "frontend/text/scope.hpp"
#include "frontend/transform/costs.hpp"

namespace phasebound::driver {
namespace {

const Names optionsOfC{
    "function",         "cost",        "cost-variable", "integers",   "memory-assumptions", "function-costs",
    "function-changes", "loop-limits", "peak",          "allocators", "stack-frames"};

/// The inverse of claimOptionsOf, for C. The checker applies the assumption itself.
void applyOptions(const checker::Claim& claim, Question& question) {
  for (const auto& [name, texts] : claim.options)
    if (texts.empty() || (name != "assume" && !contains(optionsOfC, name)))
      throw InputError("the certificate is malformed: its claim has no use for the option '" + name + "'");
  if (claim.options.contains("cost") && claim.options.contains("cost-variable"))
    throw InputError("the certificate is malformed: its claim has both 'cost' and 'cost-variable'");
  const auto valueOf = [](const std::string& text) { return Value{text, {"the claim"}}; };
  const auto listOf = [&](const char* name) {
    return mapped(claim.options.contains(name) ? claim.options.at(name) : Names(), valueOf);
  };
  (void)claim.option("assume");
  question.cost = costNamed(valueOf(claim.option("cost").value_or("work")));
  question.integers = integersNamed(valueOf(claim.option("integers").value_or("c")));
  if (const auto variable = claim.option("cost-variable"))
    question.costVariable = valueOf(*variable);
  if (claim.options.contains("memory-assumptions"))
    question.memoryAssumptions = memoryAssumptionsNamed(listOf("memory-assumptions"));
  question.functionCosts = listOf("function-costs");
  question.functionChanges = listOf("function-changes");
  question.loopLimits = listOf("loop-limits");
  question.isPeak = claim.option("peak").has_value();
  question.allocators = listOf("allocators");
  question.stackFrames = listOf("stack-frames");
}

/// A certificate keeps the words that an assumption had when it was written.
bool lists(const checker::Claim& claim, const std::string& assumption) {
  const std::string_view now = " iterates at most ";
  const std::size_t at = assumption.find(now);
  return contains(claim.assumptions, assumption) ||
         (at != std::string::npos && contains(claim.assumptions, assumption.substr(0, at) + " goes round at most " +
                                                                     assumption.substr(at + now.size())));
}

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

std::map<std::string, Names> claimOptionsOf(const Input& input, const Question& question) {
  std::map<std::string, Names> options;
  if (question.assumption)
    options["assume"] = {question.assumption->text};
  if (question.costVariable)
    options["cost-variable"] = {question.costVariable->text};
  if (question.costCentre)
    options["cost-centre"] = {question.costCentre->text};
  if (!(input.function + input.entry).empty())
    options["function"] = {input.function + input.entry};
  // Without a negative cost, the peak is the total.
  if (question.isPeak && (input.program ? costModelOf(question).givesBack() : input.hasLevel))
    options["peak"] = {"true"};
  if (!input.program)
    return options;
  if (!question.costVariable)
    options["cost"] = {costName(costModelOf(question).kind)};
  options["integers"] = {question.integers == c::Integers::c ? "c" : "mathematical"};
  options["memory-assumptions"] = question.memoryAssumptions;
  options["function-costs"] = mapped(question.functionCosts, &Value::text);
  options["function-changes"] = mapped(question.functionChanges, &Value::text);
  options["loop-limits"] = mapped(question.loopLimits, &Value::text);
  if (costModelOf(question).countsHeap())
    options["allocators"] = mapped(question.allocators, &Value::text);
  if (question.cost == CostKind::stack)
    options["stack-frames"] = mapped(question.stackFrames, &Value::text);
  std::erase_if(options, [](const auto& option) { return option.second.empty(); });
  return options;
}

Views::Views(const File& file, const checker::Certificate& certificate, const Question& question)
    : question_{.task = Task::check, .clang = question.clang, .stackUsage = question.stackUsage} {
  const checker::Claim& claim = certificate.claim;
  if (!file.program) {
    others_ = checker::programsIn(file.source, file.format, claim);
    return;
  }
  applyOptions(claim, question_);
  const std::string function = claim.option("function").value_or("");
  if (file.project->unit->function(function) == nullptr)
    return;
  File fresh = file;
  fresh.detail.reset();
  if (const bool assumesHooks = certificate.translation > 1 && contains(question_.memoryAssumptions, "hooks");
      assumesHooks != file.project->unit->assumesHooks()) {
    Project project = *file.project;
    project.unit = std::make_shared<const c::Unit>(project.unit->root(), assumesHooks);
    fresh.program.emplace(project.unit);
    fresh.project = std::make_shared<const Project>(std::move(project));
  }
  fresh.limitsCheckedFor.clear();
  fresh.refutations.clear();
  c::Knowledge knowledge = knowledgeOf(*file.project, question_);
  knowledge.isFirstTranslation = certificate.translation == 1;
  fresh.knowledge = std::make_shared<const c::Knowledge>(std::move(knowledge));
  // A proof must be about the same system whatever effort it is checked with.
  const effort::Scale usual(1);
  translation_ = inputOf(fresh, function, question_);
  if (certificate.translation == 1) {
    isFirstTranslation_ = true;
    implied_ = file.project->assumptions;
    append(implied_, Names{c::streamAssumption, c::refundAssumption, c::handoutAssumption});
  }
}

bool Views::mayBeUndefined() const {
  const effort::Scale usual(1);
  const auto valid = withValidAccesses(translation_.value(), question_);
  return !valid || valid->model != translation_.value().model;
}

checker::Claim Views::completed(checker::Claim claim) const {
  if (!translation_)
    return claim;
  for (const std::string& assumption : translation_->assumptions)
    if (contains(implied_, assumption))
      appendNew(claim.assumptions, assumption);
  if (isFirstTranslation_ && (claim.family || claim.divergence) && mayBeUndefined())
    appendNew(claim.assumptions, "the runs that are shown make no invalid access, shift or division");
  for (const std::string& function : translation_->model->code().uncounted)
    appendNew(claim.uncounted, function);
  return claim;
}

checker::Program Views::programOf(const std::string& view, bool isLower, const checker::Claim& claim) const {
  if (others_)
    return others_(view, isLower);
  if (!translation_)
    throw checker::Rejection("the program does not define the claim's function");
  const effort::Scale usual(1);
  const c::CostModel cost = costModelOf(question_);
  if ((cost.givesBack() || cost.countsHeap()) && (isLower || claim.status == "terminates"))
    throw checker::Rejection("a claim about this cost can only have upper bounds");
  const auto gross = view == checker::grossView ? grossOf(question_) : std::nullopt;
  if (gross && !gross_)
    gross_ = withCost(*translation_, costModelOf(*gross), *gross);
  for (const std::string& assumption : (gross ? gross_ : translation_).value().assumptions)
    if (!lists(claim, assumption) && !contains(implied_, assumption) && !(gross && assumption == negativeCostRule))
      throw checker::Rejection("the claim does not list the assumption that " + assumption);
  if (gross && !isLower)
    return checker::Program(gross_.value().system);
  const c::Model& model = *translation_->model;
  if (isLower)
    requireInputs(claim, view == wideView || question_.integers != c::Integers::c, model);
  if (isLower && !isFirstTranslation_ && mayBeUndefined())
    throw checker::Rejection("its runs may make an invalid access, shift or division, and would then show nothing");
  if (isLower && claim.family && view == wideView && question_.integers == c::Integers::c &&
      !contains(claim.assumptions, wideAssumption))
    throw checker::Rejection(std::string("the claim does not list the assumption that ") + wideAssumption);
  std::optional<TransitionSystem> system;
  if (isLower && view == exactView)
    system = exactSystemOf(model, question_.integers == c::Integers::c);
  else if (isLower && view == wideView && !claim.divergence)
    system = exactSystemOf(model, false);
  else if (!isLower && contains(upperViews, view))
    system = view == upperViews[0] ? withGraph(*translation_, model.graph(c::Limits::few), question_).system
                                   : translation_->system;
  if (!system)
    throw checker::Rejection("C has no view '" + view + "' for this");
  return checker::Program(std::move(*system));
}

} // namespace phasebound::driver
