// What the analysis of a function hands to those of its callers.
#pragma once

#include "driver/analysis/by_parts.hpp"
#include "driver/relative/written_out.hpp"

namespace phasebound::driver {

/// It is plain data, so a process can hand it to another. Each summary is packed, or empty.
struct ForCallers {
  /// With a cost over the inputs.
  std::string summary;
  /// In its place, one whose cost may have symbols. Only a bound by parts can use it.
  std::string relativeSummary;
  std::optional<AnyCall> anyCall;
};

template <class Fields>
void listFields(Fields& fields, ForCallers& own) {
  fields.each(own.summary, own.relativeSummary, own.anyCall);
}

/// An answer, and what it was made from.
struct Analysed {
  Answered answered;
  std::optional<FunctionParts> parts;
  /// Whether the bound is that of the parts.
  bool isByParts = false;
  /// For the depth of calls and the stack, all that its callers need.
  std::optional<AnyCall> anyCall;
};

/// What is known of the functions that have been analysed.
class KnownCallees {
public:
  using Summaries = std::map<std::string, c::Code>;

  void note(const std::string& function, ForCallers known);

  [[nodiscard]] std::shared_ptr<const Summaries> summaries() const { return summaries_; }
  /// Those, and the relative ones.
  [[nodiscard]] std::shared_ptr<const Summaries> allSummaries() const { return allSummaries_; }

  [[nodiscard]] std::optional<AnyCall> anyCallOf(const std::string& function) const {
    return anyCalls_.contains(function) ? std::optional(anyCalls_.at(function)) : std::nullopt;
  }

  /// With the costs of the functions that `isBelow` chooses written out. What those rest on is added to `parts`.
  [[nodiscard]] RelativeBound writtenOut(const RelativeBound& bound, FunctionParts& parts,
                                         const std::function<bool(const std::string&)>& isBelow) const;

private:
  std::shared_ptr<Summaries> summaries_ = std::make_shared<Summaries>();
  std::shared_ptr<Summaries> allSummaries_ = std::make_shared<Summaries>();
  std::map<std::string, AnyCall> anyCalls_;
};

/// Whether its bound is a constant that assumes nothing of the memory that the function is given.
[[nodiscard]] bool holdsForAnyCall(const CostAnswer& answer);
/// Whether its bound has a number that would swamp a caller's relative bound.
[[nodiscard]] bool hasLimitInIt(const CostAnswer& answer);

/// With `mayCoarsen`, a logarithm in its cost may count as its operand. The costs of callees in `parts->anyCall` must
/// have been written out.
[[nodiscard]] ForCallers forCallersOf(const Analysed& analysed, bool mayCoarsen);

} // namespace phasebound::driver
