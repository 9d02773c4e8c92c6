#include "cli/batch/journal.hpp"

#include <nlohmann/json.hpp>

#include <cstring>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace phasebound::cli {

namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

constexpr mode_t usualMode = 0666;

void appendTo(const fs::path& path, const std::string& text) {
  const auto file = Descriptor::opened(open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, usualMode));
  if (file.number() < 0 || !writeAll(file.number(), text))
    throw Fault("cannot write " + path.string() + ": " + std::strerror(errno) + ". The same command resumes the batch");
}

/// As it comes back from JSON, which cannot hold every name of a file.
std::string asStored(const std::string& name) {
  return Json(name).dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Each row says how many the batch has, so that a file which has lost its last lines can be told from a whole one.
std::string withCount(const std::string& row, std::size_t count) {
  auto json = nlohmann::ordered_json::parse(row, nullptr, false);
  if (!json.is_object())
    return row;
  json["rows"] = count;
  return json.dump();
}

} // namespace

Journal::Journal(const fs::path& path, const Plan& plan)
    : path_(path), plan_(plan),
      lock_(Descriptor::opened(open((path.parent_path() / ("." + path.stem().string() + ".lock")).c_str(),
                                    O_RDWR | O_CREAT | O_CLOEXEC, usualMode))) {
  if (lock_.number() < 0)
    throw Fault("cannot write in " + path.parent_path().string() + ": " + std::strerror(errno));
  if (flock(lock_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw InputError("another batch is writing this file", {path});
  if (const std::string retired = fs::exists(path) ? read(path) : ""; !retired.empty())
    appendTo(path.parent_path() / "retired.jsonl", retired);
  rewrite();
}

std::string Journal::read(const fs::path& path) {
  std::map<std::pair<std::string, std::string>, std::size_t> jobs;
  for (std::size_t i = 0; i < plan_.jobs.size(); ++i)
    jobs[{asStored(plan_.jobs[i].input), asStored(plan_.configurations[plan_.jobs[i].configuration].name)}] = i;
  std::string retired;
  const Names lines = split(readFile(path, SIZE_MAX).value_or(""), '\n');
  for (const std::string& line : lines) {
    Json row = Json::parse(line, nullptr, false);
    if (!row.is_object()) {
      retired += line.empty() || &line == &lines.back() ? "" : line + "\n";
      continue;
    }
    const auto job = jobs.find({row["input"].dump(), row["configuration"].dump()});
    if (job == jobs.end())
      retired += line + "\n";
    else if (row["fingerprint"] == plan_.jobs[job->second].fingerprint)
      rows_.try_emplace(job->second, withCount(line, plan_.jobs.size()));
  }
  return retired;
}

void Journal::add(std::size_t job, const std::string& row) {
  rows_[job] = withCount(row, plan_.jobs.size());
  appendTo(path_, rows_[job] + "\n");
}

void Journal::absorb(const fs::path& other) {
  (void)read(other);
}

void Journal::rewrite() {
  std::string text;
  for (const auto& row : rows_)
    text += row.second + "\n";
  replaceFile(path_, text);
}

} // namespace phasebound::cli
