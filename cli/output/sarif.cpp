#include "cli/output/sarif.hpp"

#include "core/support/containers.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::cli {
namespace {

using Json = nlohmann::ordered_json;

struct Rule {
  const char* id;
  const char* level;
  const char* description;
  const char* fullDescription;
  const char* help;
};

constexpr std::array<Rule, 6> rules{
    {{"cost-rose", "error", "The worst-case cost of a function is higher than before.",
      "The bound of this function has a higher class than in the baseline, or it has lost its bound.",
      "Look at the loop or call that is named: it is new, has changed, or its callee costs more. If the rise is meant, "
      "store the new result as the baseline."},
     {"may-not-end", "warning", "There is an input on which a loop never ends.",
      "A run from the input that is named stays in this loop for ever, and it has no undefined behaviour.",
      "Run the function on that input. If callers never pass it, state that with --assume or with an assertion."},
     {"no-bound", "note", "No bound was found for a function.",
      "The analysis found no formula that bounds the cost of this function. That does not show that there is none.",
      "The message names the loop and what is missing. State its limit with --loop-limits, or what a function without "
      "a body does with --function-costs and --function-changes."},
     {"not-analysed", "warning", "Code was left out of the analysis.",
      "This file could not be read, or the time limit came first. Its functions have no bounds, and count as having "
      "no body where others call them.",
      "Mend the error that is named, pass the build's compile_commands.json with -p, or raise --timeout."},
     {"input-decides-depth", "warning", "The input decides how deeply a function recurses.",
      "No constant limits the calls of this function that are active at once, so a large or hostile input may overflow "
      "the stack.",
      "Count the depth and stop at a limit, or turn the recursion into a loop. If the input is limited elsewhere, "
      "state "
      "that with --call-limits 'depth(FUNCTION): LIMIT'."},
     {"claim-not-proved", "error", "A claim about the cost of a function is refuted or open.",
      "Either a run costs more than the claim allows, or no proof of the claim was found.",
      "If the message names a run, mend the code or the claim. Otherwise try --effort, or give an invariant or a "
      "ranking "
      "function as a hint."}}};

/// FNV-1a, which is the same on every machine.
std::string fingerprintOf(const std::string& text) {
  std::uint64_t hash = 14'695'981'039'346'656'037U;
  for (const char c : text)
    hash = (hash ^ static_cast<unsigned char>(c)) * 1'099'511'628'211U;
  return std::to_string(hash);
}

std::string uriOf(const std::string& path) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) != 0 || core::contains(std::string_view("/-._~"), c))
      uri += c;
    else
      uri += {'%', digits[byte / digits.size()], digits[byte % digits.size()]};
  }
  return uri;
}

/// `seen` counts the findings so far that have one identity.
Json resultOf(const Finding& finding, const std::string& fallback, std::map<std::string, std::size_t>& seen) {
  const auto index = static_cast<std::size_t>(finding.rule);
  const std::string& file = finding.file.empty() ? fallback : finding.file;
  Json location{{"physicalLocation",
                 {{"artifactLocation", {{"uri", uriOf(file)}}},
                  {"region", {{"startLine", std::max<std::size_t>(finding.line, 1)}}}}}};
  if (!finding.function.empty())
    location["logicalLocations"].push_back({{"name", finding.function}, {"kind", "function"}});
  // A finding stays the same one when its lines move.
  const std::string subject =
      finding.file.empty() ? finding.message.substr(0, finding.message.find(':')) : finding.function;
  const std::string identity = fingerprintOf(rules.at(index).id + ('\0' + file + '\0' + subject));
  return {{"ruleId", rules.at(index).id},
          {"ruleIndex", index},
          {"level", rules.at(index).level},
          {"message", {{"text", finding.message}}},
          {"locations", Json::array({location})},
          {"partialFingerprints", {{"primaryLocationLineHash", identity + ":" + std::to_string(++seen[identity])}}}};
}

Json ruleOf(const Rule& rule) {
  return {{"id", rule.id},
          {"shortDescription", {{"text", rule.description}}},
          {"fullDescription", {{"text", rule.fullDescription}}},
          {"help", {{"text", rule.help}}},
          {"defaultConfiguration", {{"level", rule.level}}}};
}

} // namespace

std::string sarifText(const std::vector<Finding>& findings, const std::string& fallback) {
  Json run{{"tool", {{"driver", {{"name", "phasebound"}, {"rules", core::mapped(rules, ruleOf)}}}}}};
  std::map<std::string, std::size_t> seen;
  run["results"] = core::mapped(findings, [&](const Finding& each) { return resultOf(each, fallback, seen); });
  const Json log{
      {"$schema", "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
      {"version", "2.1.0"},
      {"runs", Json::array({run})}};
  return log.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace phasebound::cli
