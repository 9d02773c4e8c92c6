#include "driver/certificates/checking.hpp"

#include "driver/certificates/views.hpp"
#include "driver/input/project.hpp"

namespace phasebound::driver {
namespace {

/// Those that say how files are found and read. The question is the certificate's own.
Question readingOf(const Question& question) {
  return {.task = Task::check,
          .files = question.files,
          .from = question.from,
          .project = question.project,
          .clang = question.clang,
          .compiler = question.compiler,
          .allowedCompilers = question.allowedCompilers,
          .asksCompilers = question.asksCompilers,
          .stackUsage = question.stackUsage};
}

std::string plainly(const Names& values) {
  Names texts = values;
  for (std::string& text : texts)
    std::erase(text, ' ');
  std::ranges::sort(texts);
  return joined(texts, ",");
}

/// A configuration may ask another question than the claim answers. Empty if it does not.
std::string differenceOf(const checker::Claim& claim, const File& file, const Question& question,
                         const Names& configured, Names& warnings) {
  Input input{file};
  input.function = question.function ? question.function->text : "";
  // An option that the format has no use for, or whose absence means the same, is no difference.
  for (const auto& [name, asked] : claimOptionsOf(input, question)) {
    const auto claimed = claim.options.find(name);
    const bool isStated = claimed != claim.options.end();
    if (!contains(configured, name) || (name == "function" && !isStated))
      continue;
    if (isStated && (plainly(claimed->second) == plainly(asked) ||
                     (name == "function" && claimed->second.at(0).starts_with(asked[0] + "@"))))
      continue;
    if (name == "assume" && !isStated && !claim.divergence && !claim.family) {
      warnings.push_back("the claim holds without the configuration's assumption '" + asked[0] + "'");
      continue;
    }
    return "the configuration has '" + name + ": " + joined(asked, ", ") + "', and the claim is " +
           (isStated ? "for '" + joined(claimed->second, ", ") + "'" : "without that");
  }
  return "";
}

} // namespace

Checked checked(const Source& text, const std::function<File(const Question&)>& open, const Question& question,
                const Names& configured) {
  const checker::Certificate certificate = checker::readCertificate(text);
  const Question reading = readingOf(question);
  const File file = open(reading);
  const Views views(file, certificate, reading);
  const auto programs = [&](const std::string& view, bool isLower) {
    return views.programOf(view, isLower, certificate.claim);
  };
  Checked result{.claim = views.completed(certificate.claim)};
  if (const auto& translation = views.translation()) {
    result.warnings = file.project->warnings();
    append(result.warnings, translation->refutations);
    result.warnings.emplace_back("the C was translated again, and the proof starts from that system");
  }
  result.rejection = differenceOf(certificate.claim, file, question, configured, result.warnings);
  if (result.rejection.empty())
    result.rejection = rejectionOf(certificate, text.text().size(), programs);
  return result;
}

} // namespace phasebound::driver
