#include "driver/project/schedule.hpp"

#include "core/support/allowance.hpp"
#include "core/support/process.hpp"
#include "core/support/stages.hpp"
#include "core/support/wire.hpp"
#include "driver/certificates/certifying.hpp"
#include "driver/claims/verdict.hpp"
#include "driver/input/project.hpp"
#include "driver/project/keys.hpp"
#include "driver/project/plan.hpp"

#include <cmath>
#include <cstring>
#include <deque>
#include <list>
#include <span>

namespace phasebound::driver {
namespace {

/// Most functions need little time, so each may take this many times its equal share.
constexpr double sharesPerFunction = 6;
/// A process takes several functions where many wait, since starting it takes longer the larger the program is.
constexpr std::size_t mostInProcess = 16;
/// A function up to this size gets no process of its own if nothing else could run beside it.
constexpr std::size_t mostNodesInPlace = 300;

/// What comes of analysing one function.
struct Outcome {
  FunctionAnswer answer;
  ForCallers forCallers;
  /// What is wrong with the question, if it does not fit this function.
  std::string inputError;
  /// Whether another run would give the same. It may not after a time limit or a failure.
  bool isRepeatable = false;
};

template <class Fields>
void listFields(Fields& fields, Outcome& outcome) {
  fields.each(outcome.answer, outcome.forCallers, outcome.inputError, outcome.isRepeatable);
}

class Scheduler {
public:
  /// `rows` gets an answer for each of the first `reported` of `wanted`. The others are only summarised.
  Scheduler(const File& file, const Names& wanted, std::size_t reported, const Question& question,
            const Observer& observer, std::vector<FunctionAnswer>& rows)
      : plan(file, wanted, question), project_(*file.project), question_(question), observer_(observer), rows_(rows),
        plain_(question), reported_(reported), jobs_(Inspection::traces() ? 1 : jobsOf(question)), graph_(plan.graph()),
        waitsFor_(graph_.functions.size()), callers_(graph_.functions.size()) {
    plain_.assumption.reset();
    plain_.at.reset();
    plain_.isForReport = false;
    plain_.explains = false;
    if (project_.cache && AnswerKeys::canHave(question))
      keys_.emplace(project_, plan, question,
                    toBytes(std::pair(observer.render(CostAnswer()), question.isForReport && wanted.size() == 1)));
    for (Node function = 0; function < graph_.functions.size(); ++function) {
      if (function < reported)
        addRow(function);
      open_ += isJob(function) ? 1U : 0U;
      for (const Node callee : plan.awaitedBy(function)) {
        ++waitsFor_[function];
        callers_[callee].push_back(function);
      }
      if (waitsFor_[function] == 0)
        ready_.push_back(function);
    }
  }

  void run() {
    observer_.onStart(open_);
    work();
    // Those whose share was too small get what the others left over.
    isSecondPass_ = true;
    ready_.assign(late_.begin(), late_.end());
    open_ = ready_.size();
    work();
  }

  FunctionPlan plan;

private:
  struct Running {
    std::vector<Node> functions;
    Process process;

    Running(std::vector<Node> some, const std::function<std::string()>& job)
        : functions(std::move(some)), process(job) {}
  };

  [[nodiscard]] bool isJob(Node function) const { return function < reported_ || plan.needsSummary(function); }

  [[nodiscard]] CostAnswer openAnswer(Node function) const {
    const std::string& name = graph_.functions[function].name;
    return {.analysis = {.timedOut = true},
            .solver = question_.solver.name,
            .function = name,
            .verdict = openVerdict(name, question_)};
  }

  void addRow(Node function) {
    FunctionAnswer& row = rows_.emplace_back(outcomeFrom(openAnswer(function)).answer);
    row.file = project_.sourceOf(row.function).name();
    row.line = project_.unit->function(row.function)->line;
    row.landmarks = c::landmarksOf(*project_.unit, row.function);
  }

  [[nodiscard]] Outcome failure(Node function, const std::string& cause) const {
    CostAnswer answer = openAnswer(function);
    answer.analysis = {.solution = {.loops = {{.reason = "its analysis failed"}}}};
    answer.warnings = {"its analysis failed: " + cause};
    return outcomeFrom(answer);
  }

  [[nodiscard]] Outcome outcomeFrom(CostAnswer answer, ForCallers forCallers = {}) const {
    const Deadline none = Deadline::lifted();
    std::erase_if(answer.warnings, [&](const auto& each) { return contains(warningsOfFiles_, each); });
    Outcome outcome{functionAnswerOf(answer), std::move(forCallers)};
    outcome.answer.views = observer_.render(answer);
    return outcome;
  }

  [[nodiscard]] Outcome outcomeOf(Node function) const {
    const std::size_t passed = deadlinesPassed();
    Outcome outcome = withinShare(function);
    outcome.isRepeatable = outcome.isRepeatable && deadlinesPassed() == passed;
    return outcome;
  }

  [[nodiscard]] Outcome withinShare(Node function) const {
    const double shares = isSecondPass_ ? 1 : sharesPerFunction;
    const double most = isSecondPass_ || open_ == 1 ? 0.95 : 0.5;
    const Deadline share(shareOfTime(std::min(most, shares * static_cast<double>(jobs_) / static_cast<double>(open_))));
    const bool isReported = function < reported_;
    try {
      Analysed analysed = plan.answer(function, isReported ? question_ : plain_);
      // A bound under the user's assumption is not the callers'.
      const auto forCallers = inTime(
          [&] { return isReported && question_.assumption ? ForCallers() : plan.forCallers(function, analysed); });
      if (isReported)
        addVerdict(analysed.answered, question_);
      if (isReported && question_.wantsCertificate) {
        analysed.answered.input.function = graph_.functions[function].name;
        addCertificate(analysed.answered.answer, analysed.answered.input, question_);
      }
      Outcome outcome = outcomeFrom(analysed.answered.answer, forCallers.value_or(ForCallers()));
      outcome.isRepeatable = true;
      return outcome;
    } catch (const Timeout&) {
      return outcomeFrom(openAnswer(function));
    } catch (const InputError& error) {
      return {.inputError = error.cause()};
    } catch (const std::exception& error) {
      return failure(function, error.what());
    }
  }

  /// False if the cache does not have it.
  bool finishFromCache(Node function) {
    const auto bytes = keys_ ? project_.cache->find(keys_->keyOf(function, function < reported_)) : std::nullopt;
    if (!bytes)
      return false;
    const Stage stage("answers from the cache");
    auto outcome = fromBytes<Outcome>(*bytes);
    outcome.isRepeatable = false; // It need not be stored again.
    finish(function, std::move(outcome));
    return true;
  }

  void finish(Node function, Outcome outcome) {
    if (keys_ && outcome.isRepeatable)
      project_.cache->store(keys_->keyOf(function, function < reported_), toBytes(outcome));
    FunctionAnswer& answer = outcome.answer;
    if (!outcome.inputError.empty())
      throw InputError("in '" + graph_.functions[function].name + "': " + outcome.inputError);
    if (!isSecondPass_)
      observer_.onFinished(answer.function, answer.status);
    if (function < reported_ && answer.status == "timeout" && !isSecondPass_)
      late_.push_back(function);
    --open_;
    release(function, outcome.forCallers, answer.status == "unknown" && !answer.conditional);
    if (function < reported_) {
      FunctionAnswer& row = rows_[function];
      std::tie(answer.file, answer.line, answer.landmarks, answer.isEntryPoint) =
          std::tie(row.file, row.line, row.landmarks, row.isEntryPoint);
      row = std::move(answer);
    }
  }

  void release(Node function, const ForCallers& known, bool hasNoBound) {
    if (isSecondPass_)
      return;
    plan.note(function, known, hasNoBound);
    if (keys_)
      keys_->note(function, known, hasNoBound);
    for (const Node caller : callers_[function])
      if (--waitsFor_[caller] == 0)
        ready_.push_front(caller);
  }

  void startNext() {
    const std::size_t most = std::clamp<std::size_t>(ready_.size() / (mostInProcess * jobs_), 1, mostInProcess);
    std::vector<Node> some;
    while (some.size() < most && !ready_.empty()) {
      const Node function = ready_.front();
      ready_.pop_front();
      const bool isAlone = jobs_ == 1 || (ready_.empty() && running_.empty() && some.empty());
      if (!isJob(function))
        release(function, {}, false);
      else if (finishFromCache(function))
        continue;
      else if (!crashed_.contains(function) &&
               (plan.isTrivial(function) || (isAlone && graph_.functions[function].own.nodes < mostNodesInPlace)))
        finish(function, outcomeOf(function));
      else
        some.push_back(function);
      if (crashed_.contains(function) || some.empty())
        break;
    }
    if (!some.empty())
      running_.emplace_back(some, [&] {
        (void)Inspection::takeCosts();
        auto outcomes = mapped(some, [&](Node function) { return outcomeOf(function); });
        return toBytes(std::pair(std::move(outcomes), Inspection::takeCosts()));
      });
  }

  void collect(const Running& job, const ProcessResult& result) {
    if (result.exitStatus == 0) {
      const auto [outcomes, costs] = fromBytes<std::pair<std::vector<Outcome>, StageCosts>>(result.output);
      Inspection::addCosts(costs);
      for (std::size_t i = 0; i < job.functions.size(); ++i)
        finish(job.functions[i], outcomes[i]);
    } else if (job.functions.size() == 1) {
      finish(job.functions[0], failure(job.functions[0], result.exitStatus ? result.errors : strsignal(result.signal)));
    } else {
      crashed_.insert(job.functions.begin(), job.functions.end());
      ready_.insert(ready_.begin(), job.functions.begin(), job.functions.end());
    }
  }

  void work() {
    while ((!ready_.empty() || !running_.empty()) && Deadline::secondsLeft() != 0) {
      observer_.onChange();
      if (!ready_.empty() && running_.size() < jobs_) {
        startNext();
        continue;
      }
      const Stage stage("waiting for other processes");
      Process::waitForAny(mapped(running_, [](const Running& job) { return &job.process; }),
                          Deadline::secondsLeft().value_or(HUGE_VAL));
      running_.remove_if([&](Running& job) {
        const auto result = job.process.wait(0);
        if (result)
          collect(job, *result);
        return result.has_value();
      });
    }
  }

  const Project& project_;
  const Names warningsOfFiles_ = project_.warnings();
  const Question& question_;
  const Observer& observer_;
  std::vector<FunctionAnswer>& rows_;
  /// For a function of which only the summary is needed.
  Question plain_;
  std::size_t reported_;
  std::size_t jobs_;
  const c::CallGraph& graph_;
  std::optional<AnswerKeys> keys_;
  std::vector<std::size_t> waitsFor_;
  std::vector<std::vector<Node>> callers_;
  std::deque<Node> ready_;
  std::list<Running> running_;
  std::vector<Node> late_;
  std::set<Node> crashed_;
  std::size_t open_ = 0;
  bool isSecondPass_ = false;
};

} // namespace

void answerFunctions(const File& file, const Question& question, const Observer& observer, ProjectAnswer& table) {
  const Project& project = *file.project;
  table = {.refused = project.refused,
           .warnings = project.warnings(),
           .cost = question.cost,
           .isCertified = question.wantsCertificate};
  if (project.isSeveral)
    table.files = mapped(std::span(project.sources).first(project.compiledCount), &Source::name);
  std::optional<Scheduler> scheduler;
  {
    // Even at the time limit, each function has its row.
    const Deadline none = Deadline::lifted();
    scheduler.emplace(file, file.functions, file.functions.size(), question, observer, table.functions);
    if (const c::CostModel cost = costModelOf(question); cost.givesBack() || cost.countsHeap()) {
      const std::set<std::string> entryPoints = c::entryPointsOf(*project.unit, project.functions());
      for (FunctionAnswer& row : table.functions)
        row.isEntryPoint = entryPoints.contains(row.function);
    }
  }
  scheduler->run();
}

Answered onlyAnswerFor(const File& file, const Question& question) {
  const std::string name = onlyNameOf(file);
  if (!file.project)
    return answered(file, name, question);
  const Observer nobody;
  std::vector<FunctionAnswer> noRows;
  Scheduler scheduler(file, {name}, 0, question, nobody, noRows);
  auto found = scheduler.plan.answerAtOnce(0, question);
  if (!found) {
    const Deadline share(shareOfTime(0.7));
    scheduler.run();
  }
  Answered result = found ? std::move(*found) : scheduler.plan.answer(0, question).answered;
  result.input.function = name;
  return result;
}

} // namespace phasebound::driver
