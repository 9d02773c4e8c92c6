#include "driver/compare/versions.hpp"

#include "core/support/files.hpp"
#include "driver/compare/results.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>

namespace phasebound::driver {
namespace {

using Json = nlohmann::ordered_json;

Json documentAt(const std::string& path) {
  std::error_code ignored;
  const std::string text =
      std::filesystem::is_directory(path, ignored) ? "" : Source(path, readFile(path, SIZE_MAX).value_or("")).text();
  Json document = Json::parse(text, nullptr, false);
  return document.is_object() && (document.contains("functions") || document.contains("function")) &&
                 !document.contains("input")
             ? document
             : Json();
}

std::optional<FunctionAnswer::Formula> formulaIn(const Json& answer) {
  return answer.contains("bound")
             ? std::optional(FunctionAnswer::Formula{answer["bound"].at("text"), answer["bound"].at("complexity")})
             : std::nullopt;
}

/// As much of a stored result as a comparison needs.
ProjectAnswer tableIn(const Json& document, const std::string& path) try {
  ProjectAnswer table{.files = document.contains("files") ? std::optional<Names>(document["files"].get<Names>())
                                                          : std::nullopt};
  for (const Json& file : document.value("refused", Json::array()))
    table.refused.emplace_back(file.at("file"), file.at("message"));
  for (const Json& each : document.at("functions")) {
    const Json conditional = each.value("conditional", Json::object());
    FunctionAnswer& answer =
        table.functions.emplace_back(FunctionAnswer{.function = each.at("function"),
                                                    .status = each.value("status", ""),
                                                    .bound = formulaIn(each),
                                                    .conditional = formulaIn(conditional),
                                                    .condition = conditional.value("condition", ""),
                                                    .diverges = each.contains("divergence"),
                                                    .file = each.value("file", ""),
                                                    .line = each.value("line", std::size_t{0})});
    for (const Json& cause : each.value("unbounded", Json::array()))
      answer.obstacles.push_back({cause.at("lines"), cause.at("reason")});
    for (const Json& mark : each.value("landmarks", Json::array()))
      answer.landmarks.push_back(
          {mark.at("line"), mark.value("calls", ""), mark.at("depth"), mark.at("head"), mark.at("whole")});
  }
  return table;
} catch (const Json::exception&) {
  throw InputError("this is no result for the functions of a program", {path});
}

/// How expensive an answer is, with its words.
struct Standing {
  enum class Tier : std::uint8_t { bounded, conditional, unknown, diverges };

  Tier tier;
  std::string text;
  upperbound::Growth growth;

  explicit Standing(const FunctionAnswer& answer)
      : tier(answer.bound         ? Tier::bounded
             : answer.conditional ? Tier::conditional
             : answer.diverges    ? Tier::diverges
                                  : Tier::unknown),
        text(answer.bound         ? answer.bound->complexity
             : answer.conditional ? answer.conditional->complexity
             : answer.diverges    ? "a run without end"
                                  : answer.status),
        growth(Grade::parse(text).value_or(Grade()).growth) {
    if (tier == Tier::conditional)
      text += " only if " + answer.condition;
  }

  [[nodiscard]] bool isAbove(const Standing& other) const {
    return tier > other.tier || (tier <= Tier::conditional && other.tier <= Tier::conditional && growth > other.growth);
  }
};

std::filesystem::path fileNameOf(const std::string& path) {
  return std::filesystem::path(path).filename();
}

class Comparer {
public:
  Comparer(const ProjectAnswer& before, const ProjectAnswer& after) {
    for (const FunctionAnswer& answer : before.functions)
      old_.emplace(plainName(answer.function), &answer);
    for (const FunctionAnswer& answer : after.functions)
      now_[answer.function] = &answer;
  }

  [[nodiscard]] std::optional<Finding> riseOf(const FunctionAnswer& answer) const {
    const FunctionAnswer* old = earlier(answer);
    if (old == nullptr || !Standing(answer).isAbove(Standing(*old)))
      return std::nullopt;
    Finding finding{Finding::Rule::costRose,
                    "'" + answer.function + "' rose from " + Standing(*old).text + " to " + Standing(answer).text,
                    answer.file, answer.line, answer.function};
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

  /// A function gets its file into its name when another file has one like it.
  static std::string plainName(const std::string& name) { return name.substr(0, name.find('@')); }

  [[nodiscard]] const FunctionAnswer* earlier(const FunctionAnswer& answer) const {
    const auto [first, last] = old_.equal_range(plainName(answer.function));
    const FunctionAnswer* found = nullptr;
    for (auto each = first; each != last; ++each) {
      if (each->second->function == answer.function)
        return each->second;
      found = fileNameOf(each->second->file) == fileNameOf(answer.file) ? each->second : found;
    }
    return found;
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
    if (const auto callee = now_.find(name); callee != now_.end()) {
      const Standing standing(*callee->second);
      const FunctionAnswer* before = earlier(*callee->second);
      change = before != nullptr && standing.isAbove(Standing(*before)) ? Change::calleeRose : change;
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

  std::multimap<std::string, const FunctionAnswer*> old_;
  std::map<std::string, const FunctionAnswer*> now_;
};

} // namespace

bool isAnswerForC(const std::string& path) {
  return !documentAt(path).is_null();
}

std::optional<Versions> versionsOf(const std::vector<std::string>& sources) {
  const Json first = sources.size() == 2 ? documentAt(sources[0]) : Json();
  const Json second = first.contains("functions") ? documentAt(sources[1]) : Json();
  if (!second.contains("functions"))
    return std::nullopt;
  const ProjectAnswer before = tableIn(first, sources[0]);
  const ProjectAnswer after = tableIn(second, sources[1]);
  Versions versions{before.files && after.files, {}, findingsIn(after)};
  const Comparer comparer(before, after);
  for (const FunctionAnswer& answer : after.functions)
    if (auto rise = comparer.riseOf(answer))
      versions.rises.push_back(std::move(*rise));
  // Its functions would otherwise just be gone.
  for (const auto& file : after.refused)
    if (!any(before.refused, [&](const auto& old) { return fileNameOf(old.first) == fileNameOf(file.first); }))
      versions.rises.push_back({Finding::Rule::costRose, "the file can no longer be read", file.first});
  return versions;
}

} // namespace phasebound::driver
