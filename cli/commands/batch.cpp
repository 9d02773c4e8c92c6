#include "cli/commands/batch.hpp"

#include "cli/batch/runner.hpp"
#include "cli/output/comparison_tables.hpp"
#include "cli/report/batch_report.hpp"

#include <regex>

namespace phasebound::cli {

namespace {

namespace fs = std::filesystem;

fs::path journalOf(const fs::path& folder, const Shard& shard) {
  return folder / (shard.count == 0
                       ? "results.jsonl"
                       : "shard-" + std::to_string(shard.index) + "-of-" + std::to_string(shard.count) + ".jsonl");
}

std::vector<std::size_t> missingJobs(const Plan& plan, const Journal& journal, const Shard& shard) {
  return filtered(indices(plan.jobs.size()), [&](std::size_t job) {
    return !journal.has(job) && (shard.count == 0 || job % shard.count + 1 == shard.index);
  });
}

/// Returns what is missing.
Names merge(const Plan& plan, const fs::path& folder, Journal& journal) {
  const std::regex pattern(R"(shard-\d+-of-(\d{1,7})\.jsonl)");
  std::size_t count = 0;
  for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
    const std::string name = path.filename();
    if (std::smatch parts; std::regex_match(name, parts, pattern)) {
      journal.absorb(path);
      count = std::max(count, std::stoul(parts[1]));
    }
  }
  if (count == 0 && journal.size() < plan.jobs.size())
    return {"there is no shard in " + folder.string()};
  std::map<std::size_t, std::size_t> missing;
  for (const std::size_t job : missingJobs(plan, journal, {}))
    ++missing[job % count + 1];
  return mapped(missing, [&](const auto& entry) {
    return "shard " + std::to_string(entry.first) + "/" + std::to_string(count) +
           (fs::exists(journalOf(folder, {entry.first, count})) ? " is unfinished or out of date: " : " is missing: ") +
           std::to_string(entry.second) + " of its jobs have no result";
  });
}

} // namespace

Outcome batch(const Settings& settings, const Log& log) {
  const BatchSettings& own = settings.batch;
  if (own.folder.empty())
    throw InputError("'batch' needs --out, the folder for its results");
  if (own.merges && own.shard.count != 0)
    throw InputError("--merge takes all shards, so it goes without --shard");
  const Plan plan = planOf(settings);
  if (own.onlyChecks)
    return {"jobs: " + std::to_string(plan.jobs.size()) + "\n"};
  if (std::error_code error; !fs::create_directories(own.folder, error) && error)
    throw InputError("cannot make the folder: " + error.message(), {own.folder});
  for (const Configuration& configuration : plan.configurations)
    if (!configuration.certificates.empty())
      fs::create_directories(configuration.certificates);
  const fs::path path = journalOf(own.folder, own.shard);
  Journal journal(path, plan);

  Outcome outcome;
  if (own.merges) {
    outcome.warnings = merge(plan, own.folder, journal);
    outcome.exitStatus = outcome.warnings.empty() ? 0 : 1;
  } else {
    const std::vector<std::size_t> jobs = missingJobs(plan, journal, own.shard);
    if (journal.size() > 0)
      log.stream << journal.size() << " results are up to date, and " << jobs.size() << " jobs are left\n";
    Progress progress(log.stream, log.isTerminal, jobs.size());
    runJobs(plan, jobs, journal, progress);
  }
  journal.rewrite();

  const Results results = journal.size() == 0 ? Results() : readResults({path});
  if (own.shard.count == 0) {
    replaceFile(fs::path(own.folder) / "results.csv", csvText(rowsTable(results)));
    replaceFile(fs::path(own.folder) / "report.html", batchReport(results));
  }
  outcome.output = plainText(summaryTable(results));
  return outcome;
}

} // namespace phasebound::cli
