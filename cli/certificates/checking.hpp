// Checking a certificate against files in any format, C included.
#pragma once

#include "checker/check.hpp"
#include "cli/input/input.hpp"

namespace phasebound::cli {

struct Checked {
  checker::Claim claim;
  /// Empty if it is accepted.
  std::string rejection;
  Names warnings;
};

/// `open` is called once the certificate is known to be well formed, with those of `settings` that say how files are
/// found and read. The question is the certificate's own, and it is rejected if a configuration has asked another.
[[nodiscard]] Checked checked(const Source& text, const std::function<File(const Settings&)>& open,
                              const Settings& settings);

} // namespace phasebound::cli
