#include "cli/commands/certificate_file.hpp"

#include "core/support/files.hpp"

#include <filesystem>

namespace phasebound::cli {

void forgetCertificate(const Settings& settings) {
  if (settings.certificate == "-")
    throw InputError("a certificate goes to a file", {"--certificate"});
  if (std::error_code ignored; settings.certificate && questionOf(settings).wantsCertificate &&
                               std::filesystem::is_regular_file(*settings.certificate, ignored))
    std::filesystem::remove(*settings.certificate);
}

void storeCertificate(std::optional<Certification>& certification, const Settings& settings) {
  if (certification && !certification->covers.empty() && settings.certificate)
    replaceFile(certification->path = *settings.certificate, certification->text);
}

} // namespace phasebound::cli
