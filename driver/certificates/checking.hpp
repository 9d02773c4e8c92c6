// Checking a certificate against files in any format, C included.
#pragma once

#include "checker/check.hpp"
#include "driver/input/input.hpp"

namespace phasebound::driver {

struct Checked {
  checker::Claim claim;
  /// Empty if it is accepted.
  std::string rejection;
  Names warnings;
};

/// `open` is called once the certificate is known to be well formed, with those of `question` that say how files are
/// found and read. The question is the certificate's own, and it is rejected if `question` differs in one of the
/// options that are `configured`.
[[nodiscard]] Checked checked(const Source& text, const std::function<File(const Question&)>& open,
                              const Question& question, const Names& configured);

} // namespace phasebound::driver
