#include "cli/project/schedule.hpp"

#include "cli/input/project.hpp"
#include "cli/output/json.hpp"
#include "cli/output/progress.hpp"
#include "cli/output/text.hpp"
#include "cli/project/plan.hpp"
#include "cli/settings/switches.hpp"
#include "core/support/process.hpp"
#include "upperbound/bound/value.hpp"

#include <nlohmann/json.hpp>

#include <cmath>
#include <cstring>
#include <deque>
#include <list>

namespace phasebound::cli {
namespace {

using PlainJson = nlohmann::json;

/// Most functions need little time, so each may take this many times its equal share.
constexpr double sharesPerFunction = 6;
/// A process takes several functions where many wait, since starting it takes longer the larger the program is.
constexpr std::size_t mostInProcess = 16;
/// A function up to this size gets no process of its own if nothing else could run beside it.
constexpr std::size_t mostNodesInPlace = 300;
constexpr int largeInput = 1000;

FunctionResult resultOf(const CostAnswer& answer) {
  FunctionResult result{jsonReport(answer), answer.explains ? textReport(answer, nullptr) : ""};
  const auto& bound = answer.conditional && !answer.analysis.solution.bound
                          ? answer.conditional->analysis.solution.bound
                          : answer.analysis.solution.bound;
  result.rank = {answer.analysis.divergence ? 3.0 : !bound ? 2.0 : answer.analysis.solution.bound ? 0.0 : 1.0};
  if (bound) {
    const upperbound::Growth growth = bound->growth();
    const auto value = valueAt(*bound, Point(answer.variables.size(), largeInput));
    append(result.rank,
           std::array{growth.isExponential ? 1.0 : 0.0, growth.exponent(), static_cast<double>(growth.logs),
                      value ? std::min(value->toDouble(), 1e300) : 1e300});
  }
  return result;
}

class Scheduler {
public:
  using Listener = std::function<void(const std::vector<FunctionResult>&)>;

  /// Only the first `reported` of `wanted` are answered here.
  Scheduler(const File& file, const Names& wanted, std::size_t reported, const Settings& settings)
      : plan(file, wanted, settings), settings_(settings), plain_(settings), reported_(reported),
        jobs_(jobsOf(settings)), graph_(plan.graph()), waitsFor_(graph_.functions.size()),
        callers_(graph_.functions.size()) {
    plain_.assumption.reset();
    plain_.at.reset();
    plain_.report.reset();
    plain_.explains = false;
    plain_.refinement.disabled.insert(conditionsName);
    for (Node function = 0; function < graph_.functions.size(); ++function) {
      if (function < reported)
        results.push_back(resultOf(openAnswer(function)));
      open_ += isJob(function) ? 1U : 0U;
      // All of a recursion wait for the callees of each.
      for (const Node member :
           plan.isLarge(function) ? graph_.components.members[graph_.components.of[function]] : std::vector<Node>())
        for (const Node callee : graph_.functions[member].callees)
          if (graph_.components.of[callee] != graph_.components.of[function]) {
            ++waitsFor_[function];
            callers_[callee].push_back(function);
          }
      if (waitsFor_[function] == 0)
        ready_.push_back(function);
    }
  }

  void run(const Log* log, const Listener& onChange) {
    if (log != nullptr && log->isTerminal)
      progress_.emplace(log->stream, true, open_);
    work(onChange);
    // Those whose share was too small get what the others left over.
    isSecondRound_ = true;
    ready_.assign(late_.begin(), late_.end());
    open_ = ready_.size();
    progress_.reset();
    work(onChange);
  }

  FunctionPlan plan;
  std::vector<FunctionResult> results;

private:
  struct Running {
    std::vector<Node> functions;
    Process process;

    Running(std::vector<Node> some, const std::function<std::string()>& job)
        : functions(std::move(some)), process(job) {}
  };

  [[nodiscard]] bool isJob(Node function) const { return function < reported_ || plan.needsSummary(function); }

  [[nodiscard]] CostAnswer openAnswer(Node function) const {
    return {
        .analysis = {.timedOut = true}, .solver = settings_.solver.name, .function = graph_.functions[function].name};
  }

  [[nodiscard]] PlainJson failure(Node function, const std::string& cause) const {
    CostAnswer answer = openAnswer(function);
    answer.analysis = {.solution = {.loops = {{.reason = "its analysis failed"}}}};
    answer.warnings = {"its analysis failed: " + cause};
    return packed(answer, "");
  }

  static PlainJson packed(const CostAnswer& answer, const std::string& summary) {
    const Deadline none = Deadline::lifted();
    const FunctionResult result = resultOf(answer);
    return {{"json", result.json}, {"text", result.text},       {"rank", result.rank},
            {"summary", summary},  {"status", answer.status()}, {"conditional", answer.conditional.has_value()}};
  }

  [[nodiscard]] PlainJson outcomeOf(Node function) const {
    const double shares = isSecondRound_ ? 1 : sharesPerFunction;
    const double most = isSecondRound_ || open_ == 1 ? 0.95 : 0.5;
    const Deadline share(shareOfTime(std::min(most, shares * static_cast<double>(jobs_) / static_cast<double>(open_))));
    const bool isReported = function < reported_;
    try {
      const Answered answered = plan.answer(function, isReported ? settings_ : plain_);
      // A bound under the user's assumption is not the callers'.
      const auto summary =
          inTime([&] { return isReported && settings_.assumption ? "" : plan.summaryOf(function, answered); });
      return packed(answered.answer, summary.value_or(""));
    } catch (const Timeout&) {
      return packed(openAnswer(function), "");
    } catch (const InputError& error) {
      return {{"cause", error.cause()}};
    } catch (const std::exception& error) {
      return failure(function, error.what());
    }
  }

  void finish(Node function, const PlainJson& outcome) {
    if (outcome.contains("cause"))
      throw InputError("in '" + graph_.functions[function].name + "': " + outcome["cause"].get<std::string>());
    if (function < reported_)
      results[function] = {outcome["json"], outcome["text"], outcome["rank"]};
    if (function < reported_ && outcome["status"] == "timeout" && !isSecondRound_)
      late_.push_back(function);
    if (progress_)
      progress_->finished(graph_.functions[function].name, outcome["status"]);
    --open_;
    release(function, outcome["summary"], outcome["status"] == "unknown" && outcome["conditional"] == false);
  }

  void release(Node function, const std::string& summary, bool hasNoBound) {
    if (isSecondRound_)
      return;
    plan.note(function, summary, hasNoBound);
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
        release(function, "", false);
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
        const auto bytes = PlainJson::to_cbor(mapped(some, [&](Node function) { return outcomeOf(function); }));
        return std::string(bytes.begin(), bytes.end());
      });
  }

  void collect(const Running& job, const ProcessResult& result) {
    if (result.exitStatus == 0) {
      const PlainJson outcomes = PlainJson::from_cbor(result.output);
      for (std::size_t i = 0; i < job.functions.size(); ++i)
        finish(job.functions[i], outcomes[i]);
    } else if (job.functions.size() == 1) {
      finish(job.functions[0], failure(job.functions[0], result.exitStatus ? result.errors : strsignal(result.signal)));
    } else {
      crashed_.insert(job.functions.begin(), job.functions.end());
      ready_.insert(ready_.begin(), job.functions.begin(), job.functions.end());
    }
  }

  void work(const Listener& onChange) {
    while ((!ready_.empty() || !running_.empty()) && Deadline::secondsLeft() != 0) {
      onChange(results);
      if (!ready_.empty() && running_.size() < jobs_) {
        startNext();
        continue;
      }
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

  const Settings& settings_;
  /// For a function of which only the summary is needed.
  Settings plain_;
  std::size_t reported_;
  std::size_t jobs_;
  const c::CallGraph& graph_;
  std::vector<std::size_t> waitsFor_;
  std::vector<std::vector<Node>> callers_;
  std::deque<Node> ready_;
  std::list<Running> running_;
  std::vector<Node> late_;
  std::set<Node> crashed_;
  std::size_t open_ = 0;
  bool isSecondRound_ = false;
  std::optional<Progress> progress_;
};

} // namespace

std::vector<FunctionResult> resultsBottomUp(const File& file, const Settings& settings, const Log& log,
                                            const std::function<void(const std::vector<FunctionResult>&)>& onChange) {
  Scheduler scheduler(file, file.functions, file.functions.size(), settings);
  scheduler.run(&log, onChange);
  return std::move(scheduler.results);
}

Answered onlyAnswerFor(const File& file, const Settings& settings) {
  const std::string name = onlyNameOf(file);
  if (!file.project)
    return answered(file, name, settings);
  Scheduler scheduler(file, {name}, 0, settings);
  auto found = scheduler.plan.answerAtOnce(0, settings);
  if (!found) {
    const Deadline share(shareOfTime(0.7));
    scheduler.run(nullptr, [](const auto&) {});
  }
  Answered result = found ? std::move(*found) : scheduler.plan.answer(0, settings);
  result.input.function = name;
  return result;
}

} // namespace phasebound::cli
