#include "frontend/c/reading/parsing.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "frontend/c/reading/database.hpp"
#include "frontend/c/reading/typography.hpp"

#include <deque>
#include <iomanip>
#include <sstream>

namespace phasebound::frontend::c {
namespace {

using namespace core;

/// So many trees from the cache may wait behind a file that is being parsed.
constexpr std::size_t mostWaiting = 64;

Words flagsOf(const SourceFile& file) {
  // Newer versions refuse what older programs do all the time, unless the warnings are off.
  Words flags{"-fsyntax-only", "-Wno-everything"};
  for (const std::string& include : file.options.includeFolders)
    append(flags, Words{"-I", file.folder.empty() ? include : std::filesystem::absolute(include).string()});
  for (const std::string& macro : file.options.macros)
    append(flags, Words{"-D", macro});
  append(flags, file.options.flags);
  append(flags, Words{"-x", "c", "-"});
  return flags;
}

/// What the user's Clang would pass to its compiler: its target, its folders of headers, and what a wrapper adds.
Words flagsOfChosenClang(const SourceFile& file) {
  constexpr std::size_t mostOutput = std::size_t{1} << 24U;
  const std::string& path = file.options.path;
  if (!isInstalled(path))
    throw Fault("the Clang '" + path +
                "' was not found. Install it (on Debian: apt install clang), or leave out clang-path");
  Words command{path, "-###"};
  append(command, file.compiler ? file.compiler->flagsForAnotherClang() : Words());
  append(command, flagsOf(file));
  const ProcessResult result = run(command, {.mostOutput = mostOutput});
  const Words lines = split(result.errors, '\n');
  if (result.exitStatus != 0)
    throw Fault("Clang failed" + (lines[0].empty() ? "" : ": " + lines[0]));
  for (const std::string& line : lines) {
    std::istringstream stream(line);
    Words words;
    for (std::string word; stream >> std::quoted(word);)
      words.push_back(word);
    if (words.size() > 1 && words[1] == "-cc1")
      return {words.begin() + 1, words.end()};
  }
  throw Fault("'" + path + "' is no Clang: it does not show its compiler's flags under -###");
}

/// Runs the reader on one file.
class Parser {
public:
  Parser(const SourceFile& file, Reader& reader, KeptReadings* kept)
      : file_(file), reader_(reader), kept_(kept), usesChosenClang_(file.options.path != ClangOptions().path),
        flags_(usesChosenClang_ ? flagsOfChosenClang(file) : flagsOf(file)) {
    start(file.source.verbatim());
  }

  [[nodiscard]] bool isRunning() const { return !found_; }

  Parsed result() {
    const Source& source = file_.source;
    // What is C as it stands is never changed.
    Reading reading = finish(source.verbatim());
    if (const std::string plain = reading.error.empty() ? "" : withPlainCode(source.verbatim());
        !reading.error.empty() && plain != source.verbatim()) {
      start(plain);
      reading = finish(plain);
    }
    if (Place place = reading.place; !reading.error.empty()) {
      place.file = place.file.empty() || place.file.starts_with('<') ? place.file : fromOurFolder(place.file);
      throw InputError(reading.error,
                       place.file.empty() ? source.placeAt(place.line, std::max(place.column, 1UL)) : place);
    }
    for (Syntax& top : reading.root.children)
      if (top.has(Mark::isIncluded) && !top.value.empty())
        top.value = shownPath(fromOurFolder(top.value));
    return {std::move(reading.root), std::move(reading.assumptions), std::move(reading.target)};
  }

private:
  [[nodiscard]] std::string fromOurFolder(const std::string& path) const {
    return file_.folder.empty() ? path : shownPath(std::filesystem::path(file_.folder) / path);
  }

  void start(const std::string& text) {
    ParseRequest request = file_.compiler && !usesChosenClang_ ? file_.compiler->request() : ParseRequest();
    request.name = file_.nameInFolder.empty() ? file_.source.name() : file_.nameInFolder;
    request.name = request.name == "-" ? "./-" : request.name;
    request.text = text;
    append(request.flags, flags_);
    request.recordsLookups = kept_ != nullptr;
    found_ = kept_ != nullptr ? kept_->find(request, file_.folder) : std::nullopt;
    if (!found_)
      process_ = reader_.start(request, file_.folder);
    request_ = std::move(request);
  }

  /// The answer to one feature test may lead to further ones, and no test is open twice.
  Reading finish(const std::string& text) {
    for (;; start(text)) {
      Reading reading = found_ ? std::move(*found_) : Reader::finish(*process_, file_.source.name());
      if (kept_ != nullptr && !found_)
        kept_->keep(request_, file_.folder, reading);
      if (reading.openTests.empty())
        return reading;
      file_.compiler->answer(reading.openTests);
    }
  }

  const SourceFile& file_;
  Reader& reader_;
  KeptReadings* kept_;
  bool usesChosenClang_;
  Words flags_;
  ParseRequest request_;
  /// Its reading, if that was kept.
  std::optional<Reading> found_;
  std::unique_ptr<Process> process_;
};

} // namespace

Syntax parse(const Source& source, const ClangOptions& options) {
  Reader reader;
  const SourceFile file{source, options};
  return Parser(file, reader, nullptr).result().tree;
}

std::vector<std::variant<Parsed, InputError>> parseAll(const std::vector<SourceFile>& files, std::size_t jobs,
                                                       Reader& reader, KeptReadings* kept) {
  std::vector<std::variant<Parsed, InputError>> trees;
  (void)inTime([&] {
    for (std::deque<Parser> running; trees.size() < files.size(); running.pop_front()) {
      for (std::size_t next = trees.size() + running.size();
           next < files.size() && std::cmp_less(std::ranges::count_if(running, &Parser::isRunning), jobs) &&
           running.size() < jobs + mostWaiting;
           ++next)
        running.emplace_back(files[next], reader, kept);
      try {
        trees.emplace_back(running.front().result());
      } catch (const InputError& error) {
        trees.emplace_back(error);
      }
    }
    return true;
  });
  if (trees.size() < files.size() && !any(trees, [](const auto& tree) { return std::holds_alternative<Parsed>(tree); }))
    throw Timeout();
  trees.resize(files.size(), InputError(notReadInTime));
  return trees;
}

} // namespace phasebound::frontend::c
