#include "driver/compare/versions.hpp"

#include "core/polyhedra/simplex.hpp"
#include "driver/compare/relative_rises.hpp"
#include "driver/compare/results.hpp"
#include "frontend/text/scope.hpp"

#include <filesystem>

namespace phasebound::driver {
namespace {

/// How expensive an answer is, with its words.
struct Standing {
  enum class Tier : std::uint8_t { bounded, conditional, relative, unknown, diverges };

  Tier tier;
  std::string text;
  upperbound::Growth growth;

  explicit Standing(const FunctionAnswer& answer)
      : tier(answer.bound         ? Tier::bounded
             : answer.conditional ? Tier::conditional
             : answer.diverges    ? Tier::diverges
             : answer.relative    ? Tier::relative
                                  : Tier::unknown),
        text(answer.bound             ? answer.bound->complexity
             : answer.conditional     ? answer.conditional->complexity
             : answer.diverges        ? "a run without end"
             : answer.symbols.empty() ? answer.status
                                      : "a bound that depends on " + answer.symbols[0].name),
        growth(Grade::parse(text).value_or(Grade()).growth) {
    if (tier == Tier::conditional)
      text += " only if " + answer.condition;
  }

  [[nodiscard]] bool isAbove(const Standing& other) const {
    return tier > other.tier || (tier <= Tier::conditional && other.tier <= Tier::conditional && growth > other.growth);
  }
};

/// Whether the condition is the old one with other numbers, and fewer inputs meet it. Others are not compared, since
/// the search may find either of several.
bool hasNarrowerCondition(const FunctionAnswer& answer, const FunctionAnswer& old) try {
  const auto shapeOf = [](std::string text) {
    std::erase_if(text, [](char c) { return c >= '0' && c <= '9'; });
    return text;
  };
  if (answer.condition == old.condition || shapeOf(answer.condition) != shapeOf(old.condition))
    return false;
  const Guard now = parseFormula("", answer.condition, answer.variables).at(0);
  const Guard before = parseFormula("", old.condition, answer.variables).at(0);
  return Simplex(now.linear()).entails(before.linear()) && !Simplex(before.linear()).entails(now.linear());
} catch (const InputError&) {
  return false;
}

std::filesystem::path fileNameOf(const std::string& path) {
  return std::filesystem::path(path).filename();
}

class Comparer {
public:
  explicit Comparer(const Matching& matching) : matching_(matching) {}

  [[nodiscard]] std::optional<Finding> riseOf(const FunctionAnswer& answer) const {
    const FunctionAnswer* old = matching_.earlier(answer);
    const auto rise = old == nullptr ? std::nullopt : riseOf(answer, *old);
    if (!rise)
      return std::nullopt;
    Finding finding{Finding::Rule::costRose,
                    "'" + answer.function +
                        (matching_.isRenamed(answer) ? "', which was '" + old->function + "', " : "' ") + rise->text,
                    answer.file, answer.line, answer.function};
    if (const auto& symbol = rise->symbol) {
      std::tie(finding.file, finding.line) = std::tie(symbol->file, symbol->line);
      return finding;
    }

    const auto culprit = std::ranges::max_element(answer.landmarks, {},
                                                  [&](const c::Landmark& each) { return blameOf(each, answer, *old); });
    if (culprit != answer.landmarks.end()) {
      finding.line = culprit->line;
      finding.message += ", by " +
                         (culprit->callee.empty()  ? "the loop"
                          : culprit->callee == "*" ? "the call through a pointer"
                                                   : "the call of '" + culprit->callee + "'") +
                         " on line " + std::to_string(finding.line);
    }
    return finding;
  }

private:
  /// How a loop or a call differs from those of the earlier version.
  enum class Change : std::uint8_t { none, liesDeeper, hasOtherBody, isNew, calleeRose };

  [[nodiscard]] std::optional<RelativeRise> riseOf(const FunctionAnswer& answer, const FunctionAnswer& old) const {
    if (Standing(answer).isAbove(Standing(old)))
      return RelativeRise{"rose from " + Standing(old).text + " to " + Standing(answer).text};
    if (hasNarrowerCondition(answer, old))
      return RelativeRise{"has its bound only if " + answer.condition + ", and had it if " + old.condition};
    return relativeRiseOf(answer, old, matching_);
  }

  static Change changeOf(const c::Landmark& landmark, const FunctionAnswer& answer, const FunctionAnswer& old) {
    const auto hasMore = [&](const auto& keyOf) {
      return std::ranges::count(answer.landmarks, keyOf(landmark), keyOf) >
             std::ranges::count(old.landmarks, keyOf(landmark), keyOf);
    };
    return hasMore([](const c::Landmark& each) { return each.headMark; })                          ? Change::isNew
           : hasMore([](const c::Landmark& each) { return std::pair(each.headMark, each.depth); }) ? Change::liesDeeper
           : hasMore([](const c::Landmark& each) { return each.mark; }) ? Change::hasOtherBody
                                                                        : Change::none;
  }

  /// The greater, the likelier the cause: first that it has changed, then that it has no bound, then what it may add.
  [[nodiscard]] std::tuple<bool, bool, double, Change>
  blameOf(const c::Landmark& landmark, const FunctionAnswer& answer, const FunctionAnswer& old) const {
    Change change = changeOf(landmark, answer, old);
    const std::string& name = landmark.callee;
    auto degree = static_cast<double>(landmark.depth);
    if (const FunctionAnswer* callee = matching_.named(name)) {
      const Standing standing(*callee);
      const FunctionAnswer* before = matching_.earlier(*callee);
      change = before != nullptr && riseOf(*callee, *before) ? Change::calleeRose : change;
      degree += standing.tier > Standing::Tier::bounded || standing.growth.isExponential ? 1
                : standing.growth == upperbound::Growth()                                ? -0.5
                                                                                         : standing.growth.exponent();
    } else if (!name.empty()) {
      // Of the others, the C library's may cost more than the call.
      degree += name.find("str") != std::string::npos || name.find("mem") != std::string::npos || name == "qsort" ||
                        name == "bsearch"
                    ? 1
                    : -0.5;
    }
    const bool isNamed = any(answer.obstacles, [&](const auto& cause) { return contains(cause.lines, landmark.line); });
    // A loop that only lies deeper than before is not the cause if something else is new.
    return {change > Change::liesDeeper || (change == Change::liesDeeper && !name.empty()), isNamed,
            degree + (change >= Change::isNew ? 1.25 : 0), change};
  }

  const Matching& matching_;
};

} // namespace

Versions versionsOf(const StoredTable& first, const StoredTable& second) {
  const ProjectAnswer& before = first.table;
  const ProjectAnswer& after = second.table;
  const Matching matching(before, after, first.isSingle && second.isSingle);
  Versions versions{.others = second.isSingle ? std::vector<Finding>() : findingsIn(after),
                    .vanished = mapped(matching.vanished(), &FunctionAnswer::function)};
  const Comparer comparer(matching);
  for (const FunctionAnswer& answer : after.functions) {
    if (auto rise = comparer.riseOf(answer))
      versions.rises.push_back(std::move(*rise));
    if (matching.earlier(answer) == nullptr)
      versions.added.push_back(answer.function);
    else if (matching.isRenamed(answer))
      versions.renamed.emplace_back(matching.earlier(answer)->function, answer.function);
  }
  versions.haveCommonFunction = versions.added.size() < after.functions.size();
  versions.goByClass =
      (before.files && after.files) || first.isSingle != second.isSingle ||
      (!first.isSingle && versions.added.size() + versions.vanished.size() + versions.renamed.size() > 0);
  // Its functions would otherwise just be gone.
  for (const auto& file : after.refused)
    if (!any(before.refused, [&](const auto& old) { return fileNameOf(old.first) == fileNameOf(file.first); }))
      versions.rises.push_back({Finding::Rule::costRose, "the file can no longer be read", file.first});
  return versions;
}

} // namespace phasebound::driver
