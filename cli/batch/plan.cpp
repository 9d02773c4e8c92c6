#include "cli/batch/plan.hpp"

#include "cli/settings/yaml.hpp"
#include "core/support/files.hpp"
#include "core/support/process.hpp"
#include "frontend/formats/formats.hpp"

#include <filesystem>
#include <fnmatch.h>
#include <regex>
#include <thread>

namespace phasebound::cli {

namespace {

namespace fs = std::filesystem;

constexpr double usualSeconds = 60;
constexpr std::size_t mostBytesHashed = std::size_t{1} << 30U;

/// FNV-1a. It must be the same on every machine that works on a batch.
std::uint64_t hashOf(std::string_view bytes, std::uint64_t hash = 0xCBF29CE484222325U) {
  for (const char c : bytes)
    hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3U;
  return hash;
}

/// A file that cannot be read gets its row from the job.
std::string contentOf(const fs::path& path) {
  try {
    return fs::is_regular_file(path) ? readFile(path, mostBytesHashed).value_or("") : "";
  } catch (const std::runtime_error&) {
    return "";
  }
}

/// The content of a file, and of the files that it includes by `#include "name"`.
std::uint64_t hashOfInput(const fs::path& path, const Names& includeFolders, std::set<fs::path>& seen) {
  std::error_code ignored;
  if (!seen.insert(fs::weakly_canonical(path, ignored)).second)
    return 0;
  const std::string text = contentOf(path);
  std::uint64_t hash = hashOf(text);
  for (std::size_t at = 0; (at = text.find("include", at)) != std::string::npos; ++at) {
    const std::string line = text.substr(at, text.find('\n', at) - at);
    const std::size_t open = line.find_first_of("\"<");
    if (open == std::string::npos)
      continue;
    const std::string name = line.substr(open + 1, line.find_first_of("\">", open + 1) - open - 1);
    Names folders = includeFolders;
    folders.push_back(path.parent_path());
    for (const fs::path folder : folders)
      hash = hashOf(std::to_string(hashOfInput(folder / name, includeFolders, seen)), hash);
  }
  return hash;
}

std::vector<fs::path> childrenOf(const fs::path& folder) {
  std::error_code ignored;
  std::vector<fs::path> children;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored))
    children.push_back(entry.path().filename());
  std::ranges::sort(children);
  return children;
}

class Finder {
public:
  explicit Finder(fs::path base) : base_(std::move(base)) {}

  /// The files that `parts`, from `next` on, lead to from `here`. `**` stands for any number of folders.
  void match(const fs::path& here, const std::vector<fs::path>& parts, std::size_t next, Names& found) const {
    if (next == parts.size()) {
      collect(here, true, found);
      return;
    }
    const std::string part = parts[next];
    std::error_code ignored;
    if (part.find_first_of("*?[") == std::string::npos || fs::exists(base_ / here / part, ignored)) {
      match(here / part, parts, next + 1, found);
      return;
    }
    if (part == "**")
      match(here, parts, next + 1, found);
    for (const fs::path& child : childrenOf(base_ / here)) {
      if (fnmatch(part.c_str(), child.c_str(), FNM_PERIOD) != 0)
        continue;
      if (part != "**")
        match(here / child, parts, next + 1, found);
      else if (isFolder(here / child))
        match(here / child, parts, next, found);
    }
  }

private:
  /// A link to a folder is followed only where it is named.
  [[nodiscard]] bool isFolder(const fs::path& path) const { return fs::is_directory(fs::symlink_status(base_ / path)); }

  void collect(const fs::path& path, bool isNamed, Names& found) const {
    std::error_code ignored;
    if (isNamed ? fs::is_directory(base_ / path, ignored) : isFolder(path)) {
      for (const fs::path& child : childrenOf(base_ / path))
        if (!child.string().starts_with("."))
          collect(path / child, false, found);
    } else if (isNamed ? fs::exists(base_ / path, ignored) : formatBySuffix(path).has_value()) {
      found.push_back(path.lexically_normal());
    }
  }

  fs::path base_;
};

Names inputsOf(const std::vector<Value>& patterns, const fs::path& base) {
  Names inputs;
  for (const Value& pattern : patterns) {
    const fs::path path = pattern.text;
    const std::size_t before = inputs.size();
    Finder(base).match({}, {path.begin(), path.end()}, 0, inputs);
    std::error_code ignored;
    if (inputs.size() == before &&
        (pattern.text.find_first_of("*?[") != std::string::npos || fs::exists(base / path, ignored)))
      pattern.fail("'" + pattern.text + "' leads to no program");
    if (inputs.size() == before)
      inputs.push_back(pattern.text);
  }
  sortUnique(inputs);
  return inputs;
}

struct Resolved {
  Configuration configuration;
  Settings settings;
};

/// Later choices beat earlier ones.
Resolved resolved(const std::string& name, const std::vector<Choice>& choices) {
  Settings settings;
  std::map<std::string, const Choice*> last;
  for (const Choice& choice : choices) {
    choice.option->apply(settings, choice.values);
    const Names& commands = choice.option->commands;
    if (choice.option->name == "report")
      choice.values[0].fail("a batch writes one report of its own");
    if (choice.option->name == "stats" || choice.option->name == "trace")
      choice.values[0].fail("this is for a single run, and not for a batch");
    if (choice.option->name == "certificate")
      choice.values[0].fail("a batch names its certificates itself; use 'certificates: true'");
    if (choice.option->name == "project")
      choice.values[0].fail("a batch takes its files from 'inputs', one at a time");
    if ((commands.empty() || contains(commands, "analyze")) && choice.option->name != "output" &&
        choice.option->name != "format" && choice.option->name != "jobs")
      last[choice.option->name] = &choice;
  }
  // In quotes, no character of a value means anything to YAML.
  YAML::Emitter options;
  options.SetStringFormat(YAML::DoubleQuoted);
  options << YAML::BeginMap;
  for (const auto& [key, choice] : last) {
    const Option::Kind kind = choice->option->kind;
    options << YAML::Key << key << YAML::Value;
    if (kind == Option::Kind::single || kind == Option::Kind::toggle)
      options << choice->values[0].text;
    else
      options << mapped(choice->values, &Value::text);
  }
  options << YAML::EndMap;
  return {{.name = name,
           .command = settings.batch.command,
           .options = options.c_str(),
           .seconds = settings.timeout.value_or(usualSeconds),
           .megabytes = settings.batch.megabytes},
          settings};
}

std::string versionOf(const upperbound::ExternalSolver& solver) {
  constexpr double secondsToAnswer = 5;
  const std::string program = solver.path.empty() ? solver.name : solver.path;
  if (!isInstalled(program))
    return "";
  const auto result = Process({program, "--version"}, {}).wait(secondsToAnswer);
  const std::string line = result && result->exitStatus == 0 ? split(result->output, '\n')[0] : "";
  // CoFloCo has no such flag, and prints its usage.
  if (std::regex_search(line, std::regex(R"(\d\.\d)")) || solver.path.empty())
    return line.empty() ? "unknown" : line;
  return "unknown, with the hash " + std::to_string(hashOf(contentOf(solver.path)));
}

} // namespace

Plan planOf(const Settings& settings) {
  const Source source = Source::fromFile(settings.files[0]);
  const YamlFile file(source);
  std::vector<Value> patterns;
  std::vector<Choice> shared;
  std::vector<std::pair<Value, YAML::Node>> named;
  for (const auto& [key, node] : file.entries(file.root())) {
    if (key.text == "inputs")
      patterns = file.scalars(node);
    else if (key.text == "configurations")
      named = file.entries(node);
    else
      shared.push_back(file.choiceOf(key, node, {"inputs", "configurations"}));
  }
  if (named.empty())
    named.emplace_back(Value{"default"}, YAML::Node());
  const bool byFlag = !settings.batch.inputs.empty();
  const fs::path base = byFlag ? fs::path() : fs::path(settings.files[0]).parent_path();
  const Names inputs = inputsOf(byFlag ? settings.batch.inputs : patterns, base);
  if (inputs.empty())
    source.fail(0, "a batch needs 'inputs': files, folders or globs");

  Plan plan{"/proc/self/exe"};
  const std::uint64_t version = hashOf(contentOf(plan.program));
  std::map<Names, std::vector<std::uint64_t>> contentsByFolders;
  for (const auto& [name, node] : named) {
    std::vector<Choice> choices = shared;
    for (const auto& [key, value] : file.entries(node))
      choices.push_back(file.choiceOf(key, value));
    append(choices, settings.flags);
    auto [configuration, own] = resolved(name.text, choices);
    if (own.batch.keepsCertificates)
      configuration.certificates = fs::path(settings.batch.folder) / "certificates";
    if (own.solver.name != "builtin" && !settings.batch.onlyChecks)
      configuration.solverVersion = versionOf(own.solver);
    const std::uint64_t hash =
        hashOf(configuration.command + std::to_string(configuration.megabytes) + configuration.options +
                   contentOf(own.solver.path) + (own.batch.keepsCertificates ? "+" : ""),
               version);
    const Names& folders = own.clang.includeFolders;
    std::vector<std::uint64_t>& contents = contentsByFolders[folders];
    if (contents.empty())
      contents = mapped(inputs, [&](const std::string& input) {
        std::set<fs::path> seen;
        return hashOfInput(base / input, folders, seen);
      });
    for (std::size_t i = 0; i < inputs.size(); ++i)
      plan.jobs.push_back({inputs[i], base / inputs[i], plan.configurations.size(),
                           std::to_string(hashOf(std::to_string(contents[i]), hash))});
    plan.configurations.push_back(configuration);
    plan.jobsAtOnce = own.batch.jobs.value_or(std::max(std::thread::hardware_concurrency(), 1U));
  }
  return plan;
}

} // namespace phasebound::cli
