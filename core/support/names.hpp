#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

namespace phasebound::core {

/// Hands out names that differ from each other and from the reserved ones.
class UniqueNames {
public:
  UniqueNames() = default;
  explicit UniqueNames(const std::vector<std::string>& reserved) : taken_(reserved.begin(), reserved.end()) {}

  /// `wish` if it is free, and else `wish` with a number.
  std::string take(const std::string& wish);

private:
  std::set<std::string> taken_;
};

/// How a format spells names.
struct Spelling {
  /// What a name may hold after its first character, beside letters, digits and the underscore.
  std::string punctuation;
  std::vector<std::string> reserved;
  /// Mends a name further, once its characters are valid.
  std::function<std::string(std::string)> adjust;

  /// Valid names, all different. A name that is valid already, and the first of its kind, stays as it is.
  [[nodiscard]] std::vector<std::string> spell(const std::vector<std::string>& names) const;
};

/// The names of expressions as the program prints them, in bounds and elsewhere.
[[nodiscard]] const Spelling& plainSpelling();

} // namespace phasebound::core
