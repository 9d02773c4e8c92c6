#include "driver/compare/results.hpp"

#include "core/support/names.hpp"
#include "driver/compare/sheet.hpp"

#include <filesystem>

namespace phasebound::driver {

namespace {

namespace fs = std::filesystem;

/// The folders that all of `names` begin with.
std::size_t commonFolders(const std::set<std::string>& names) {
  if (names.empty())
    return 0;
  const std::string& first = *names.begin();
  const std::string shared(first.begin(), std::ranges::mismatch(first, *names.rbegin()).in1);
  return shared.rfind('/') + 1;
}

/// Finds a program of an earlier source again.
class Programs {
public:
  explicit Programs(Names& names) : names_(names) {}

  /// The position of each of one source's programs. New ones are added.
  std::map<std::string, std::size_t> positions(const std::set<std::string>& names) {
    const std::size_t common = commonFolders(names);
    std::map<std::string, std::size_t> result;
    std::set<std::size_t> taken;
    for (const Match match : {Match::name, Match::ending, Match::endingWithoutSuffix}) {
      for (const std::string& name : names) {
        const Paths own{name, name.substr(common)};
        const auto fits = filtered(byStem_[fs::path(name).stem()],
                                   [&](std::size_t i) { return !taken.contains(i) && agree(own, paths_[i], match); });
        if (fits.size() == 1 && result.try_emplace(name, fits[0]).second)
          taken.insert(fits[0]);
      }
    }
    for (const std::string& name : names) {
      if (result.try_emplace(name, names_.size()).second) {
        byStem_[fs::path(name).stem()].push_back(names_.size());
        names_.push_back(name);
        paths_.push_back({name, name.substr(common)});
      }
    }
    return result;
  }

private:
  enum class Match : std::uint8_t { name, ending, endingWithoutSuffix };

  struct Paths {
    std::string whole;
    /// Without the folders that its source has in common.
    std::string own;
  };

  static bool agree(const Paths& a, const Paths& b, Match match) {
    const auto cut = [&](const std::string& path) {
      return "/" + (match == Match::ending ? path : fs::path(path).replace_extension().string());
    };
    return match == Match::name ? a.whole == b.whole
                                : cut(a.whole).ends_with(cut(b.own)) || cut(b.whole).ends_with(cut(a.own));
  }

  Names& names_;
  std::vector<Paths> paths_;
  std::map<std::string, std::vector<std::size_t>> byStem_;
};

std::string labelOf(const std::string& source) {
  fs::path path = fs::absolute(source).lexically_normal();
  if (!path.has_filename() || path.stem() == "results")
    path = path.parent_path();
  return path.stem();
}

} // namespace

Results readResults(const Names& sources) {
  Results results;
  Programs programs(results.programs);
  for (std::size_t source = 0; source < sources.size(); ++source) {
    const Sheet sheet = readSheet(sources[source]);
    append(results.warnings, sheet.warnings);
    if (!sheet.cut.empty() || sheet.jobsSeen < sheet.jobsInAll)
      results.cuts.push_back(sources[source] + " is cut off or unfinished: " +
                             (!sheet.cut.empty() ? sheet.cut
                                                 : "it has " + std::to_string(sheet.jobsSeen) + " of its " +
                                                       std::to_string(sheet.jobsInAll) + " rows"));
    std::set<std::string> names;
    for (const Sheet::Entry& entry : sheet.entries)
      names.insert(entry.program);
    for (const auto& entry : sheet.lowerBounds)
      names.insert(entry.first);
    const auto positions = programs.positions(names);
    for (const auto& [program, lower] : sheet.lowerBounds)
      raiseLowerBound(results.lowerBounds[positions.at(program)], lower);
    std::map<std::string, std::size_t> columns;
    for (const auto& [program, configuration, row] : sheet.entries) {
      const auto [column, isNew] = columns.try_emplace(configuration, results.columns.size());
      if (isNew)
        results.columns.push_back({"", configuration, source, !sheet.withClasses.contains(configuration)});
      if (!results.columns[column->second].rows.try_emplace(positions.at(program), row).second)
        throw InputError(
            std::string("'").append(program).append("' stands twice for '").append(configuration).append("'"),
            {sources[source]});
    }
  }
  UniqueNames unique;
  for (Column& column : results.columns) {
    const bool isShared = std::ranges::count(results.columns, column.configuration, &Column::configuration) > 1;
    column.name = unique.take((isShared ? labelOf(sources[column.source]) + "/" : "") + column.configuration);
  }
  return results;
}

} // namespace phasebound::driver
