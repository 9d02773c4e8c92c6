// The file that `--certificate` names. Without a proof, none is left.
#pragma once

#include "cli/settings/settings.hpp"
#include "driver/answers/table.hpp"

namespace phasebound::cli {

/// Removes the file of an earlier run, which would be taken for this one's.
void forgetCertificate(const Settings& settings);
/// Writes the file if there is a proof, and notes its path.
void storeCertificate(std::optional<Certification>& certification, const Settings& settings);
void storeCertificate(ProjectAnswer& table, const Settings& settings);

} // namespace phasebound::cli
