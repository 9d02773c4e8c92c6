#include "frontend/c/reading/database.hpp"

#include "core/support/containers.hpp"
#include "frontend/text/json_places.hpp"

namespace phasebound::frontend::c {
namespace {

using namespace core;
namespace fs = std::filesystem;

/// Clang's parser takes no key beside its own, and its errors have no place.
std::string normalised(const Source& source, const fs::path& folder) {
  using Json = nlohmann::json;
  Json entries = Json::array();
  try {
    const Json given = Json::parse(source.text());
    if (!given.is_array())
      source.fail(0, "a compilation database is a list of commands");
    for (const Json& entry : given) {
      const fs::path own = folder / entry.at("directory").get<std::string>();
      std::error_code ignored;
      Json& plain = entries.emplace_back(
          Json{{"directory", fs::weakly_canonical(own, ignored)}, {"file", entry.at("file").get<std::string>()}});
      if (entry.contains("arguments"))
        plain["arguments"] = entry["arguments"].get<Words>();
      else
        plain["command"] = entry.at("command").get<std::string>();
    }
  } catch (const Json::exception& error) {
    const auto [offset, cause] = faultIn(source.text(), error);
    source.fail(offset, (Json::accept(source.text())
                             ? "each command needs the texts 'directory' and 'file', and 'command' or 'arguments': "
                             : "this is no JSON: ") +
                            cause);
  }
  return entries.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Empty if it has none.
std::string lastValueOf(const DatabaseEntry& entry, const std::string& name) {
  const auto flag = std::ranges::find(entry.flags.rbegin(), entry.flags.rend(), name, &Flag::name);
  return flag == entry.flags.rend() ? "" : flag->value;
}

bool compilesC(const DatabaseEntry& entry) {
  if (const std::string language = lastValueOf(entry, "-x"); !language.empty() && language != "none")
    return language == "c" || language == "cpp-output";
  return (entry.file.ends_with(".c") || entry.file.ends_with(".i")) && !entry.compiler.ends_with("++");
}

fs::path pathIn(const DatabaseEntry& entry, const fs::path& path) {
  return (entry.folder / path).lexically_normal();
}

/// GCC takes `x.h.gch` for `-include x.h` wherever it looks for `x.h`, which Meson does not put there. Clang is given
/// the precompiled file. `origins` has the input of each entry, by its output.
void includeHeadersAsText(DatabaseEntry& entry, const std::map<fs::path, fs::path>& origins) {
  Words folders{"."};
  Words included;
  for (const Flag& flag : entry.flags)
    if (flag.name == "-I" || flag.name == "-include")
      (flag.name == "-I" ? folders : included).push_back(flag.value);
  std::error_code ignored;
  const auto isPrecompiled = [](const Flag& flag) { return flag.name == "-include-pch"; };
  // Then the header is named beside it, as CMake does.
  std::erase_if(entry.flags, [&](const Flag& flag) {
    return isPrecompiled(flag) && contains(included, fs::path(flag.value).replace_extension().string());
  });
  for (Flag& flag : entry.flags) {
    if (isPrecompiled(flag)) {
      const auto origin = origins.find(pathIn(entry, flag.value));
      flag.name = "-include";
      flag.value = origin == origins.end() ? fs::path(flag.value).replace_extension() : origin->second;
    } else if (flag.name == "-include") {
      for (const std::string& folder : folders) {
        const fs::path header = pathIn(entry, fs::path(folder) / flag.value);
        const auto origin = origins.find(header.string() + ".gch");
        if (fs::exists(header, ignored) || origin != origins.end()) {
          flag.value = fs::exists(header, ignored) ? flag.value : origin->second.string();
          break;
        }
      }
    }
  }
}

} // namespace

std::vector<DatabaseEntry> entriesForC(const fs::path& database, Reader& reader) {
  const Source source = Source::fromFile(database);
  auto [entries, error] = reader.database(normalised(source, fs::absolute(database).parent_path()));
  if (!error.empty())
    source.fail(0, "this is no compilation database: " + error);
  std::map<fs::path, fs::path> origins;
  for (const DatabaseEntry& entry : entries)
    origins[pathIn(entry, lastValueOf(entry, "-o"))] = pathIn(entry, entry.file);
  std::erase_if(entries, std::not_fn(compilesC));
  if (entries.empty())
    source.fail(0, "it compiles no file of C");
  for (DatabaseEntry& entry : entries)
    includeHeadersAsText(entry, origins);
  return std::move(entries);
}

DatabaseEntry entryOfCommand(const std::string& command, Reader& reader) {
  const nlohmann::json entry{{"directory", fs::current_path()}, {"file", "-"}, {"command", command}};
  Database database = reader.database("[" + entry.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "]");
  if (database.entries.empty() || database.entries[0].compiler.empty())
    throw InputError("expected a compiler and its flags, as in 'arm-none-eabi-gcc -mcpu=cortex-m4'", {"--compiler"});
  if (!database.entries[0].error.empty())
    throw InputError(database.entries[0].error, {"--compiler"});
  includeHeadersAsText(database.entries[0], {});
  return std::move(database.entries[0]);
}

std::string shownPath(const fs::path& file) {
  std::error_code ignored;
  const fs::path whole = fs::weakly_canonical(fs::absolute(file).parent_path(), ignored) / file.filename();
  const fs::path relative = whole.lexically_relative(fs::current_path());
  return relative.empty() || *relative.begin() == ".." ? whole : relative;
}

} // namespace phasebound::frontend::c
