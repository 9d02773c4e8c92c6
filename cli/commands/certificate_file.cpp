#include "cli/commands/certificate_file.hpp"

#include "core/support/files.hpp"
#include "driver/certificates/of_project.hpp"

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

void storeCertificate(ProjectAnswer& table, const Settings& settings) {
  if (const std::string text = certificateOf(table); !text.empty() && settings.certificate)
    replaceFile(table.certificatePath = *settings.certificate, text);
}

} // namespace phasebound::cli
