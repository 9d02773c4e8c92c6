// The certificate of a project is a list of certificates, one for each function that has a proof.
#pragma once

#include "driver/answers/table.hpp"
#include "driver/certificates/checking.hpp"

namespace phasebound::driver {

/// Empty if no function has a proof.
[[nodiscard]] std::string certificateOf(const ProjectAnswer& table);

struct CheckedProject {
  std::vector<Checked> functions;
  /// Those of the program about which it says nothing.
  Names uncovered;

  [[nodiscard]] bool isAccepted() const;
};

/// As `checked`, for each function. Nothing if `text` is not the certificate of a project.
[[nodiscard]] std::optional<CheckedProject> checkedProject(const Source& text,
                                                           const std::function<File(const Question&)>& open,
                                                           const Question& question, const Names& configured);

} // namespace phasebound::driver
