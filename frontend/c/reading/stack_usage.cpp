#include "frontend/c/reading/stack_usage.hpp"

#include "core/support/containers.hpp"
#include "core/support/files.hpp"
#include "frontend/c/reading/database.hpp"

#include <charconv>

namespace phasebound::frontend::c {
namespace {

using namespace core;
namespace fs = std::filesystem;

constexpr const char* addTheFlag = "it is compiled without -fstack-usage. Add that flag, and build again";

/// The `.su` files that may be of `source`: `a.su`, CMake's `a.c.su`, or Meson's `src_a.c.su`.
std::vector<Compilation> compilationsNear(const fs::path& source, const Words& folders) {
  std::set<fs::path> found;
  std::error_code ignored;
  const std::string whole = source.filename().string() + ".su";
  const auto add = [&](const fs::path& path) {
    const std::string name = path.filename();
    if ((name == source.stem().string() + ".su" || name == whole || name.ends_with("_" + whole)) &&
        fs::is_regular_file(path, ignored))
      found.insert(fs::weakly_canonical(path, ignored));
  };
  for (const std::string& folder : folders) {
    if (!fs::is_directory(folder, ignored))
      throw InputError("this is no folder", {folder});
    for (const auto& entry : fs::recursive_directory_iterator(folder, fs::directory_options::skip_permission_denied))
      add(entry.path());
  }
  for (const fs::path& folder :
       folders.empty() ? std::vector<fs::path>{source.parent_path(), ""} : std::vector<fs::path>())
    for (const std::string& name : {source.stem().string() + ".su", whole})
      add(folder / name);
  return mapped(found, [](const fs::path& path) { return Compilation{fs::path(path).replace_extension(".o"), path}; });
}

struct Line {
  std::string symbol;
  std::int64_t bytes = 0;
  bool hasColumn = false;
};

std::optional<Line> lineOf(const std::string& text) {
  const Words fields = split(text, '\t');
  const Words place = fields.size() == 3 ? split(fields[0], ':') : Words();
  if (place.size() < 2 || !(fields[2].starts_with("static") || fields[2].starts_with("dynamic")))
    return std::nullopt;
  const auto isNumber = [&](std::size_t fromEnd) {
    return place.size() > fromEnd + 1 &&
           place[place.size() - 1 - fromEnd].find_first_not_of("0123456789") == std::string::npos;
  };
  Line line{.symbol = place.back(), .hasColumn = isNumber(1) && isNumber(2)};
  const char* end = fields[1].data() + fields[1].size();
  const auto [rest, error] = std::from_chars(fields[1].data(), end, line.bytes);
  return error == std::errc() && rest == end && line.bytes >= 0 ? std::optional(line) : std::nullopt;
}

bool isOlder(const fs::path& file, const fs::path& other, std::chrono::seconds slack) {
  std::error_code error;
  const auto time = fs::last_write_time(other, error);
  return !error && fs::last_write_time(file, error) + slack < time && !error;
}

/// Empty if it has been read.
std::string read(const Compilation& compilation, const std::string& source, StackUsage& usage) {
  // A file system may round its times, and the object is finished after the report.
  constexpr std::chrono::seconds rounding(2);
  constexpr std::chrono::seconds compiling(60);
  if (!compilation.flaw.empty())
    return compilation.flaw;
  const std::string path = shownPath(compilation.usage);
  const auto text = readFile(path, SIZE_MAX);
  if (!text)
    return path + " is missing. Build the project first";
  if (isOlder(path, source, rounding) || isOlder(path, compilation.object, compiling))
    return path + " is older than its source or its object. Build the project again";
  if (!text->empty() && !text->ends_with('\n'))
    return path + " is cut off";
  for (const std::string& each : split(*text, '\n')) {
    const auto line = lineOf(each);
    if (!line && !each.empty())
      return path + " is no report of -fstack-usage";
    if (!line)
      continue;
    usage.frames[line->symbol] = std::max(usage.frames[line->symbol], line->bytes);
    usage.isOfGcc = line->hasColumn;
  }
  if (std::error_code ignored; fs::is_regular_file(compilation.object, ignored))
    usage.objects.push_back(compilation.object);
  return "";
}

} // namespace

Compilation compilationOf(const DatabaseEntry& entry) {
  Compilation result{.flaw = addTheFlag};
  fs::path output = fs::path(entry.file).filename().replace_extension(".o");
  bool links = true;
  bool isNamed = false;
  bool optimisesAtLinking = false;
  for (const Flag& flag : entry.flags) {
    const std::string& word = flag.words.at(0);
    if (flag.name == "-o")
      output = flag.value;
    isNamed = isNamed || flag.name == "-o";
    links = links && word != "-c" && word != "-S";
    optimisesAtLinking = word.starts_with("-flto") || (optimisesAtLinking && word != "-fno-lto");
    if (word == "-fstack-usage")
      result.flaw.clear();
    if (word.starts_with("-m"))
      result.machineFlags.push_back(word);
  }
  if (optimisesAtLinking)
    result.flaw =
        "under -flto the linker makes the frames, and the compiler's reports do not hold. Build with -fno-lto";
  const fs::path folder = entry.folder;
  result.object = links ? "" : folder / output;
  result.usage = folder / fs::path(output).replace_extension(".su");
  // Where it also links, GCC names the report after the program and the source.
  const fs::path joint =
      folder / ((isNamed ? output.string() : "a") + "-" + fs::path(entry.file).stem().string() + ".su");
  if (std::error_code ignored; links && fs::exists(joint, ignored))
    result.usage = joint;
  return result;
}

StackUsage stackUsageOf(const std::string& source, std::vector<Compilation> compilations, const Words& folders) {
  if (compilations.empty() || !folders.empty())
    compilations = compilationsNear(source, folders);
  if (compilations.empty())
    return {.gap = "no .su file of it is found. Compile it with -fstack-usage, and give -p or --stack-usage"};
  StackUsage usage;
  for (const Compilation& compilation : compilations) {
    const bool wasOfClang = !usage.frames.empty() && !usage.isOfGcc;
    if (std::string gap = read(compilation, source, usage); !gap.empty())
      return {.gap = std::move(gap)};
    usage.isOfGcc = usage.isOfGcc && !wasOfClang;
    append(usage.machineFlags, compilation.machineFlags);
  }
  usage.hasAllObjects = usage.objects.size() == compilations.size();
  return usage;
}

} // namespace phasebound::frontend::c
