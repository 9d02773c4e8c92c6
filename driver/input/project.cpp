#include "driver/input/project.hpp"

#include "driver/input/comments.hpp"
#include "frontend/c/lowering/jumps.hpp"
#include "frontend/c/lowering/library.hpp"
#include "frontend/c/reading/build.hpp"
#include "frontend/c/tree/project.hpp"

#include <filesystem>
#include <thread>

namespace phasebound::driver {
namespace {

namespace fs = std::filesystem;

/// The shortest end of each path that tells it from the others.
Names labelsOf(const std::vector<Source>& sources) {
  std::map<std::string, std::size_t> counts;
  const auto endsOf = [](const Source& source) {
    Names ends;
    for (std::size_t start = source.name().size(); start != 0 && start != std::string::npos;) {
      start = source.name().rfind('/', start - 1);
      ends.push_back(source.name().substr(start + 1));
    }
    return ends;
  };
  for (const Source& source : sources)
    for (const std::string& end : endsOf(source))
      ++counts[end];
  return mapped(sources, [&](const Source& source) {
    const Names own = filtered(endsOf(source), [&](const std::string& end) { return counts[end] == 1; });
    return own.empty() ? source.name() : own[0];
  });
}

c::BuildOptions buildOptionsOf(const Question& question) {
  return {.database = question.project,
          .files = question.files,
          .command = question.compiler,
          .allowedCompilers = question.allowedCompilers,
          .asksCompilers = question.asksCompilers,
          .clang = question.clang};
}

/// The position of an included file among the sources. It is added if it is new.
std::size_t includedSource(const std::string& path, Project& project, std::map<std::string, std::size_t>& positions) {
  const auto [position, isNew] = positions.try_emplace(path, project.sources.size());
  if (isNew)
    project.sources.push_back(Source::fromFile(path));
  return position->second;
}

Project projectOf(const c::Build& build, bool isSeveral, c::Reader& reader, const Question& question) {
  Project project{.isSeveral = isSeveral, .buildWarnings = build.warnings, .assumptions = build.assumptions};
  auto refused = build.refused;
  std::vector<c::Syntax> trees;
  // Under a time limit, the files that are read in time get a table.
  constexpr double shareForReading = 0.7;
  std::optional<c::KeptReadings> kept;
  if (question.cache) {
    constexpr std::uintmax_t megabyte = 1U << 20U;
    project.cache = std::make_shared<const Cache>(
        *question.cache, std::min<std::uintmax_t>(question.cacheMegabytes, UINTMAX_MAX / megabyte) * megabyte);
    kept.emplace(*project.cache);
  }
  auto parsed = [&] {
    const Deadline share(
        shareOfTime(isSeveral && question.rows != Rows::one && !question.function ? shareForReading : 1));
    return c::parseAll(build.files, jobsOf(question), reader, kept ? &*kept : nullptr);
  }();
  if (kept)
    project.pathsRead = kept->paths();
  for (const c::SourceFile& file : build.files)
    project.pathsRead.insert(file.source.name());
  for (std::size_t i = 0; i < parsed.size(); ++i) {
    if (const auto* error = std::get_if<InputError>(&parsed[i])) {
      refused.emplace_back(build.files[i].source.name(), *error);
    } else {
      auto [tree, assumptions, target] = std::get<c::Parsed>(std::move(parsed[i]));
      trees.push_back(std::move(tree));
      project.sources.push_back(build.files[i].source);
      project.builds.emplace_back(target, build.files[i].compilations);
      for (const std::string& assumption : assumptions)
        appendNew(project.assumptions, assumption);
    }
  }
  if (trees.empty())
    throw UnreadableProject(refused.at(0).second, project.pathsRead);
  for (const auto& [file, error] : refused)
    project.refused.emplace_back(file, split(error.what(), '\n')[0]);
  project.compiledCount = trees.size();
  const Names labels = labelsOf(project.sources);
  std::map<std::string, std::size_t> positions;
  const auto isFromAnotherFile = [](const c::Syntax& top) {
    return top.has(c::Mark::isIncluded) && !top.value.empty();
  };
  for (std::size_t i = 0; i < trees.size(); ++i)
    for (const c::Syntax& top : trees[i].children)
      if (isFromAnotherFile(top))
        project.includers[includedSource(top.value, project, positions)].insert(i);
  c::Syntax root = isSeveral ? c::joinedFiles(std::move(trees), labels) : std::move(trees[0]);
  for (c::Syntax& top : root.children)
    if (isFromAnotherFile(top))
      top.file = positions.at(top.value);
  project.labels = labelsOf(project.sources);
  project.unit = std::make_shared<const c::Unit>(std::move(root), contains(question.memoryAssumptions, "hooks"));
  findStatements(project);
  for (const std::string name : {"memcpy", "memmove", "memset"})
    if (const c::Syntax* own = project.unit->function(name); own != nullptr && own->has(c::Mark::isExternal))
      project.assumptions.push_back("the compiler adds no call of the program's own " + name +
                                    ", as it may to copy or clear a record");
  return project;
}

} // namespace

Names Project::functions() const {
  Names all = unit->ownFunctions();
  append(all, unit->includedFunctions());
  return all;
}

bool Project::isInOneOf(const std::string& function, const Names& files) const {
  const auto isNamed = [&](std::size_t source) {
    return any(files, [&](const std::string& file) {
      std::error_code ignored;
      // Only where no source has this very path may it be a link to one.
      return c::isSameEntry(file, sources[source].name()) ||
             (fs::equivalent(file, sources[source].name(), ignored) &&
              !any(sources, [&](const Source& other) { return c::isSameEntry(file, other.name()); }));
    });
  };
  const std::size_t own = unit->function(function)->file;
  return isNamed(own) || (includers.contains(own) && any(includers.at(own), isNamed));
}

std::set<std::size_t> Project::linesWithLoops(const std::string& function) const {
  const c::Jumps jumps(*unit->function(function));
  std::set<std::size_t> lines;
  for (const c::Syntax* loop : jumps.loops())
    for (const std::size_t line : jumps.linesOf(*loop))
      lines.insert(line);
  unit->function(function)->forEachEvaluated([&](const c::Syntax& node) {
    if (node.is(c::Construct::call) && unit->function(unit->calleeOf(node)) == nullptr && c::isKnownToLibrary(node.id))
      lines.insert(node.line);
  });
  return lines;
}

Names Project::warnings() const {
  Names texts;
  Names late;
  for (const auto& [file, cause] : refused)
    (cause.ends_with(c::notReadInTime) ? late : texts).push_back(file + " is left out: " + cause);
  if (!late.empty())
    texts.push_back(late[0] + (late.size() == 1 ? "" : ". So are " + std::to_string(late.size() - 1) + " more files"));
  append(texts, buildWarnings);
  return texts;
}

Names functionsOf(const Project& project, const Question& question) {
  Names functions = project.functions();
  const auto isInNamedFile = [&](const std::string& function) {
    return question.files.empty() || !question.project || project.isInOneOf(function, question.files);
  };
  if (const auto& name = question.function) {
    if (contains(functions, name->text))
      return {name->text};
    const Names alike = filtered(
        functions, [&](const std::string& each) { return each.starts_with(name->text + "@") && isInNamedFile(each); });
    if (alike.size() == 1)
      return alike;
    name->fail(!alike.empty() ? "several files define '" + name->text + "'. Choose one of " + joined(alike, ", ")
                              : (project.isSeveral ? "no file defines '" : "the file does not define '") + name->text +
                                    "'" + suggestion(name->text, functions) +
                                    (project.refused.empty() ? "" : ". " + project.warnings()[0]));
  }
  if (functions.size() > 1)
    std::erase(functions, "tick");
  const Names own = filtered(project.unit->ownFunctions(),
                             [&](const std::string& each) { return each != "tick" && isInNamedFile(each); });
  const bool wantsTable = project.isSeveral && question.rows != Rows::one;
  if (!wantsTable && contains(functions, "main"))
    return {"main"};
  // The only function of the file itself is the one that is meant.
  return !wantsTable && own.size() == 1 ? own : filtered(functions, isInNamedFile);
}

std::size_t jobsOf(const Question& question) {
  return question.jobs.value_or(std::max(1U, std::thread::hardware_concurrency()));
}

Project projectOf(const Source& source, const Question& question) {
  c::BuildOptions options = buildOptionsOf(question);
  options.database.reset();
  options.files.clear();
  c::Reader reader;
  c::Build build(options, reader);
  build.add(source);
  return projectOf(build, false, reader, question);
}

Project projectOf(const Question& question) {
  const c::BuildOptions options = buildOptionsOf(question);
  c::Reader reader;
  return projectOf(c::Build(options, reader), true, reader, question);
}

} // namespace phasebound::driver
