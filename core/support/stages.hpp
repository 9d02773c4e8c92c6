// Ways to see inside a run: what each stage costs, the form of the program that it hands on, and whether that form
// keeps its invariants. None of them changes an answer.
#pragma once

#include "core/support/allowance.hpp"
#include "core/support/diagnostic.hpp"

#include <functional>
#include <map>

namespace phasebound::core {

/// What a stage has cost, without the stages inside it.
struct StageCost {
  std::size_t runs = 0;
  Work work = 0;
  double seconds = 0;
};
using StageCosts = std::map<std::string, StageCost>;

template <class Fields>
void listFields(Fields& fields, StageCost& cost) {
  fields.each(cost.runs, cost.work, cost.seconds);
}

/// Gets the name of a stage, and its form of the program as text.
using Tracer = std::function<void(const std::string&, const std::string&)>;

/// While one is in scope, stages are measured, and with a tracer also traced.
class Inspection {
public:
  explicit Inspection(Tracer tracer);
  ~Inspection();
  Inspection(const Inspection&) = delete;
  Inspection& operator=(const Inspection&) = delete;

  /// The costs since the last call. A child process hands them to its parent, which adds them.
  [[nodiscard]] static StageCosts takeCosts();
  static void addCosts(const StageCosts& costs);

  [[nodiscard]] static bool traces();
  static void trace(const std::string& stage, const std::string& text);
  /// Whether the environment has PHASEBOUND_CHECK_STAGES, as it has in the tests.
  [[nodiscard]] static bool checksForms();
};

/// The time and the work in its scope are those of the stage or technique `name`.
class Stage {
public:
  explicit Stage(std::string_view name);
  ~Stage();
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

private:
  bool isMeasured_;
};

template <class Job>
auto inStage(std::string_view name, const Job& job) {
  const Stage stage(name);
  return job();
}

/// Shows what a stage has made. For each kind of form, `listingOf` gives its text, and `flawIn` the first invariant
/// that it breaks.
template <class Form>
void inspect(const std::string& stage, const Form& form) {
  if (!Inspection::traces() && !Inspection::checksForms())
    return;
  const Unmetered free;
  if (const std::string flaw = flawIn(form); !flaw.empty())
    throw Fault("after the stage '" + stage + "', " + flaw);
  if (Inspection::traces())
    Inspection::trace(stage, listingOf(form));
}

} // namespace phasebound::core
