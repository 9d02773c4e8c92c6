// What a run was asked to do, from flags and YAML together.
#pragma once

#include "phasebound/core/support/diagnostic.hpp"
#include "phasebound/upperbound/external.hpp"

#include <cstdint>

namespace phasebound::cli {

using namespace frontend;

/// A value as the user gave it, and where.
struct Value {
  std::string text;
  Place place;

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(cause, place); }
};

enum class OutputFormat : std::uint8_t { text, json, termcomp };

struct Settings {
  std::string command;
  std::string file;
  std::optional<std::string> from;
  std::optional<std::string> output;
  OutputFormat format = OutputFormat::text;
  std::optional<double> timeout;

  cfr::Options refinement;
  /// Each is "location: formula".
  std::vector<Value> userProperties;
  std::vector<Value> locations;
  RankingClass ranking = RankingClass::any;
  std::optional<Value> costVariable;
  std::optional<Value> assumption;
  upperbound::ExternalSolver solver{"builtin"};

  /// Each is "name=integer".
  std::optional<std::vector<Value>> at;
  bool explains = false;
  std::optional<Value> to;
  std::optional<crs::Form> form;
  std::optional<std::string> costAs;
  std::size_t runs = 100;
  std::size_t mostSteps = 100'000;
  std::size_t seed = 1;
};

} // namespace phasebound::cli
