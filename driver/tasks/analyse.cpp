#include "driver/tasks/analyse.hpp"

#include "core/support/effort.hpp"
#include "driver/certificates/certifying.hpp"
#include "driver/claims/verdict.hpp"
#include "driver/input/project.hpp"

namespace phasebound::driver {
namespace {

/// Each entry gets an equal share of the time that is left. Those for which that was too little then share what the
/// others left over.
void answerEntries(const File& file, const Question& question, const Observer& observer, CostResult& result) {
  for (const std::string& name : file.entries) {
    result.entries.emplace_back(result.answer.value_or(CostAnswer())).entry = name;
    result.entries.back().verdict = openVerdict(name, question);
  }
  result.answer.reset();
  for (int pass = 0; pass < 2; ++pass) {
    const auto open =
        filtered(indices(file.entries.size()), [&](std::size_t i) { return result.entries[i].status() == "timeout"; });
    for (std::size_t k = 0; k < open.size() && Deadline::secondsLeft() != 0; ++k) {
      observer.onChange();
      const Deadline share(shareOfTime(1.0 / static_cast<double>(open.size() - k)));
      CostAnswer& answer = result.entries[open[k]];
      if (auto found = inTime([&] {
            Answered own = answered(file, answer.entry, question);
            evaluateAtInput(own, question);
            addVerdict(own, question);
            return own.answer;
          }))
        answer = std::move(*found);
    }
  }
}

void answerOne(const File& file, const Question& question, const Observer& observer, CostResult& result) {
  Answered found = [&] {
    const Deadline share(shareOfTime(question.claim || !question.claims.empty() ? 0.7 : 1));
    return onlyAnswerFor(file, question);
  }();
  evaluateAtInput(found, question);
  addVerdict(found, question);
  CostAnswer& answer = result.answer.emplace(std::move(found.answer));
  if (question.wantsCertificate) {
    if (!question.onlyCertified)
      observer.onChange();
    addCertificate(answer, found.input, question);
  }
  if (!found.input.system.locations.empty())
    result.input = std::move(found.input);
}

/// Whether its one function is the file's own, and there are others in what it includes.
bool includesOthers(const File& file, const Question& question) {
  return file.project && question.rows != Rows::one && !question.function && file.functions != Names{"main"} &&
         file.functions.size() == 1 && !file.project->unit->includedFunctions().empty() && !file.project->isSeveral &&
         file.project->functions().size() > 1;
}

} // namespace

void analyse(File file, const Question& question, const Observer& observer, CostResult& result) {
  const effort::Scale scale(question.effort);
  result.project = file.project;
  requireSubjectsOfClaims(file, question);
  const bool hasOthers = includesOthers(file, question);
  if (file.project && question.rows != Rows::one &&
      (question.rows == Rows::table || file.functions.size() > 1 || (file.project->isSeveral && !question.function))) {
    if (hasOthers)
      file.functions = file.project->functions();
    result.answer.reset();
    return answerFunctions(file, question, observer, result.table.emplace());
  }
  if (question.rows != Rows::one && !question.isForReport && file.entries.size() > 1)
    return answerEntries(file, question, observer, result);
  answerOne(file, question, observer, result);
  // These options name the variables of the one function.
  if (!hasOthers || question.costVariable || question.assumption || question.namesLocations())
    return;
  Question plain = question;
  plain.isForReport = plain.explains = false;
  plain.claim.reset();
  file.functions = file.project->functions();
  const Deadline share(shareOfTime(question.isForReport ? 0.5 : 1));
  answerFunctions(file, plain, observer, result.table.emplace());
}

} // namespace phasebound::driver
