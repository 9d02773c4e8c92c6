// For libFuzzer. PHASEBOUND_READER names the reader: a format, "ces", "yaml", "table", "bound" or "certificate". Any
// outcome but a result or an InputError is a finding.
#include "checker/check.hpp"
#include "cli/settings/config.hpp"
#include "core/support/budget.hpp"
#include "crs/flattening.hpp"
#include "crs/formats/ces_reader.hpp"
#include "crs/formats/json.hpp"
#include "driver/compare/sheet.hpp"
#include "frontend/formats/formats.hpp"
#include "upperbound/bound/parse.hpp"

namespace {

using namespace phasebound;
using namespace frontend;

void check(const checker::Certificate& certificate) {
  const Source program = Source::fromFile(PHASEBOUND_SOURCE "/examples/phases1.koat");
  (void)rejectionOf(certificate, 0, checker::programsIn(program, "koat", certificate.claim));
}

void read(const std::string& reader, const Source& source) {
  cli::Settings settings;
  if (reader == "yaml")
    applyConfig(source, settings);
  else if (reader == "table")
    (void)driver::sheetOf(source);
  else if (reader == "certificate")
    check(checker::readCertificate(source));
  else if (reader == "bound")
    (void)upperbound::parseBound(source.text(), {"x", "y"});
  else if (reader == "ces" || (reader == "json" && crs::holdsRelations(source)))
    (void)crs::flattened(reader == "ces" ? crs::readCes(source) : crs::readRelationsJson(source));
  else
    (void)formatNamed(reader).write(formatNamed(reader).read(source));
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  static const char* const reader = std::getenv("PHASEBOUND_READER");
  try {
    (void)attempt(2'000'000, [&] {
      const Source source("input", {bytes, size});
      read(reader == nullptr ? detectFormat(source) : reader, source);
      return true;
    });
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
