#include "frontend/c/reading/kept_readings.hpp"

#include "core/support/containers.hpp"
#include "frontend/c/tree/stamp.hpp"

namespace phasebound::frontend::c {
namespace {

std::string answerTo(Lookup lookup, const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  std::set<std::string> names;
  switch (lookup) {
  case Lookup::kind:
    return fs::is_directory(path, error) ? "folder" : fs::exists(path, error) ? "file" : "";
  case Lookup::contents:
    return core::digestOfFile(path);
  case Lookup::listing:
    for (fs::directory_iterator each(path, error); !error && each != fs::directory_iterator(); each.increment(error))
      names.insert(each->path().filename());
    return core::joined(core::mapped(names, [](const std::string& name) { return name + "\n"; }), "");
  case Lookup::realPath:
    return fs::canonical(path, error);
  case Lookup::stamp:
    return stampOf(path);
  case Lookup::clock:
    break;
  }
  return "";
}

std::string pathFrom(const std::string& folder, const std::string& path) {
  return folder.empty() || path.empty() ? path : (std::filesystem::path(folder) / path).string();
}

std::string keyOfRequest(const ParseRequest& request, const std::string& folder) {
  Words setting{"reading", folder};
  // Clang adds these to the folders of headers.
  for (const char* name : {"CPATH", "C_INCLUDE_PATH"})
    setting.emplace_back(std::getenv(name) == nullptr ? "" : std::getenv(name));
  std::error_code ignored;
  setting.push_back(std::filesystem::current_path(ignored));
  return core::toBytes(std::pair(setting, request));
}

} // namespace

std::optional<Reading> KeptReadings::find(const ParseRequest& request, const std::string& folder) {
  const auto bytes = cache_.find(keyOfRequest(request, folder));
  if (!bytes)
    return std::nullopt;
  auto reading = core::fromBytes<Reading>(*bytes);
  for (const auto& [question, answer] : reading.lookups) {
    const auto [now, isNew] = answers_.try_emplace({question.first, pathFrom(folder, question.second)});
    if (isNew)
      now->second = answerTo(question.first, now->first.second);
    if (now->second != answer)
      return std::nullopt;
  }
  notePaths(reading, folder);
  return reading;
}

void KeptReadings::keep(const ParseRequest& request, const std::string& folder, const Reading& reading) {
  notePaths(reading, folder);
  cache_.store(keyOfRequest(request, folder), core::toBytes(reading));
}

void KeptReadings::notePaths(const Reading& reading, const std::string& folder) {
  for (const auto& [question, answer] : reading.lookups)
    if (question.first == Lookup::kind)
      paths_.insert(pathFrom(folder, question.second));
}

} // namespace phasebound::frontend::c
