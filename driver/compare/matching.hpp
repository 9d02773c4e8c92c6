// Which function, and which symbol, of one version of a program is which of the next. Lines move, code is moved into
// helpers, and functions are renamed.
#pragma once

#include "driver/answers/table.hpp"

namespace phasebound::driver {

class Matching {
public:
  /// With `isOneFunction`, each has one, and they are the same whatever they are called.
  Matching(const ProjectAnswer& before, const ProjectAnswer& after, bool isOneFunction);

  /// Null for a new function.
  [[nodiscard]] const FunctionAnswer* earlier(const FunctionAnswer& answer) const;
  /// Null if the later version has none of that name.
  [[nodiscard]] const FunctionAnswer* named(const std::string& function) const;
  [[nodiscard]] const std::vector<const FunctionAnswer*>& vanished() const { return vanished_; }
  [[nodiscard]] bool isRenamed(const FunctionAnswer& answer) const;

  /// For each symbol of `answer`, the position of the same among those of `old`.
  [[nodiscard]] std::vector<std::optional<std::size_t>> earlierSymbols(const FunctionAnswer& answer,
                                                                       const FunctionAnswer& old) const;

private:
  void matchRenamed(const ProjectAnswer& after);
  /// Above 0 if there is a sign that `answer` is `old` under another name.
  [[nodiscard]] std::size_t likenessOf(const FunctionAnswer& answer, const FunctionAnswer& old) const;

  std::map<std::string, const FunctionAnswer*> old_;
  std::map<std::string, const FunctionAnswer*> now_;
  std::map<const FunctionAnswer*, const FunctionAnswer*> earlier_;
  std::vector<const FunctionAnswer*> vanished_;
};

} // namespace phasebound::driver
