#include "cli/report/project_report.hpp"

#include "cli/output/table.hpp"
#include "cli/output/text.hpp"
#include "cli/report/page.hpp"
#include "driver/answers/causes.hpp"

#include <sstream>

namespace phasebound::cli {
namespace {

class Page {
public:
  Page(const ProjectAnswer& table, const std::vector<Source>& sources)
      : functions_(table.functions), dominant_(dominantPlacesIn(table)) {
    for (std::size_t i = 0; i < sources.size(); ++i)
      files_.try_emplace(sources[i].name(), i);
    for (std::size_t i = 0; i < functions_.size(); ++i)
      positions_[functions_[i].function] = i;
    for (const FunctionAnswer& answer : functions_)
      addNotes(answer);
  }

  [[nodiscard]] std::string causes(std::vector<Cause> all) const {
    constexpr std::size_t mostCauses = 10;
    all.resize(std::min(all.size(), mostCauses));
    std::string html = "<div class=scroll><table id=causes>\n<thead><tr><th>symbol<th>in<th>functions<th>why<th>what "
                       "would settle it</thead>\n<tbody>\n";
    for (const Cause& cause : all) {
      const auto [key, entry] = cause.statement();
      html += "<tr><td>" + linkTo(cause.symbol) + "<td>" + linkTo(cause.symbol.function) + "<td>" +
              std::to_string(cause.functions.size()) + "<td>" + htmlEscaped(cause.symbol.reason) + "<td><code>" +
              htmlEscaped(key.empty() ? "" : "--" + key + " '" + entry + "'") + "</code>\n";
    }
    return html + "</tbody></table></div>\n";
  }

  [[nodiscard]] std::string table(const std::vector<std::size_t>& order) const {
    std::string html =
        "<input id=filter type=search placeholder=Search aria-label=\"Search the functions\">\n"
        "<select id=classes aria-label=Class><option value=\"\">every class</select> <span id=count></span>\n"
        "<div class=scroll><table id=functions>\n<thead><tr>";
    for (const char* heading : {"function", "place", "class", "bound"})
      html += std::string("<th><button>") + heading + "</button>";
    html += "</thead>\n<tbody>\n";
    for (const std::size_t i : order) {
      const FunctionAnswer& answer = functions_[i];
      html += "<tr><td>" + linkTo(answer.function) + (answer.isEntryPoint ? " (entry point)" : "") + "<td>" +
              htmlEscaped(answer.file) + ":" + std::to_string(answer.line) + "<td>" + htmlEscaped(classTextOf(answer)) +
              "<td>" + linked(boundTextOf(answer), answer) + "</tr>\n";
    }
    return html + "</tbody></table></div>\n<script>\n" + projectScript + "</script>\n";
  }

  [[nodiscard]] bool lists(const Source& source) const {
    const auto first = notes_.lower_bound({source.name(), 0});
    return first != notes_.end() && first->first.first == source.name();
  }

  [[nodiscard]] std::string listing(const Source& source) const {
    std::string html = "<div class=scroll><table class=source>\n";
    std::istringstream lines(source.text());
    std::size_t number = 0;
    for (std::string line; std::getline(lines, line);) {
      const auto found = notes_.find({source.name(), ++number});
      const Notes notes = found == notes_.end() ? Notes() : found->second;
      html += notes.heading + "<tr" + (found == notes_.end() ? "" : " id=" + idOf(source.name(), number)) +
              (notes.isGuilty ? " class=guilty" : "") + "><td class=margin>" + joined(notes.margin, "<br>") +
              "<td class=number>" + std::to_string(number) + "<td><code>" + codeOf(line) + "</code>\n";
    }
    return html + "</table></div>\n";
  }

private:
  struct Notes {
    std::string heading;
    Names margin;
    bool isGuilty = false;
  };

  static std::string codeOf(std::string line) {
    for (std::size_t tab = 0; (tab = line.find('\t', tab)) != std::string::npos;)
      line.replace(tab, 1, 4 - tab % 4, ' ');
    return htmlEscaped(line);
  }

  [[nodiscard]] std::string idOf(const std::string& file, std::size_t line) const {
    return "s" + std::to_string(files_.at(file)) + "-" + std::to_string(line);
  }

  [[nodiscard]] std::string linkTo(const Symbol& symbol) const {
    if (!files_.contains(symbol.file) || symbol.line == 0)
      return htmlEscaped(symbol.name);
    return "<a class=symbol href=#" + idOf(symbol.file, symbol.line) + " title=\"" + htmlEscaped(symbol.reason) +
           "\">" + htmlEscaped(symbol.name) + "</a>";
  }

  /// With a link at each symbol, and at each callee whose cost it names.
  [[nodiscard]] std::string linked(std::string_view formula, const FunctionAnswer& answer) const {
    std::string html;
    std::size_t done = 0;
    for (std::size_t at = 0; at < formula.size(); ++at) {
      const std::string name(formula.substr(at, symbolLength(formula.substr(at))));
      if (name.empty())
        continue;
      const auto symbol = std::ranges::find(answer.symbols, name, &Symbol::name);
      const std::size_t open = name.find('(') + 1;
      html += htmlEscaped(std::string(formula.substr(done, at - done))) +
              (symbol != answer.symbols.end()
                   ? linkTo(*symbol)
                   : name.substr(0, open) + linkTo(name.substr(open, name.size() - open - 1)) + ")");
      done = at + name.size();
      at = done - 1;
    }
    return html + htmlEscaped(std::string(formula.substr(done)));
  }

  /// From the function down through its callees to the loop that dominates it. Empty for a constant.
  [[nodiscard]] std::string pathFrom(std::size_t function) const {
    const FunctionAnswer& answer = functions_[function];
    Names steps = mapped(answer.deepestPath, [&](const PathStep& step) {
      return (step.function.empty() ? htmlEscaped(step.note) : linkTo(step.function)) + " " +
             linked(amountTextOf(step), answer);
    });
    if (!steps.empty())
      return "<div class=\"remark path\">deepest path: " + joined(steps, " → ") + "</div>";
    for (std::set<std::size_t> seen; seen.insert(function).second && dominant_[function];) {
      const c::Landmark& place = dominant_[function].value();
      const std::string& file = functions_[function].file;
      steps.push_back("<a href=#" + idOf(file, place.line) + ">" +
                      htmlEscaped((place.callee.empty()  ? "the loop"
                                   : place.callee == "*" ? "a call through a pointer"
                                                         : place.callee) +
                                  " at " + file + ":" + std::to_string(place.line)) +
                      "</a>");
      function = positions_.contains(place.callee) ? positions_.at(place.callee) : function;
    }
    return steps.empty() ? "" : "<div class=\"remark path\">dominated by " + joined(steps, " → ") + "</div>";
  }

  [[nodiscard]] std::string linkTo(const std::string& function) const {
    if (!positions_.contains(function))
      return htmlEscaped(function);
    return "<a href=#f" + std::to_string(positions_.at(function)) + ">" + htmlEscaped(function) + "</a>";
  }

  static std::string remark(const std::string& kind, const std::string& text) {
    return "<div class=\"remark " + kind + "\">" + htmlEscaped(text) + "</div>";
  }

  void addNotes(const FunctionAnswer& answer) {
    const auto at = [&](std::size_t line) -> Notes& { return notes_[{answer.file, line}]; };
    std::string heading = "<tr class=function id=f" + std::to_string(positions_.at(answer.function)) +
                          "><td class=margin>" + htmlEscaped(classTextOf(answer)) + "<td><td><b>" +
                          htmlEscaped(answer.function) + "</b> " + linked(boundTextOf(answer), answer) +
                          pathFrom(positions_.at(answer.function));
    if (const auto& place = dominant_[positions_.at(answer.function)])
      (void)at(place->line);
    for (const Symbol& symbol : answer.symbols)
      if (Notes& notes = notes_[{symbol.file, symbol.line}]; symbol.function == answer.function)
        notes.isGuilty = true;
    if (!answer.held.empty())
      heading += remark("lower", "held at the return: " + answer.held);
    if (!answer.lower.empty())
      heading += remark("lower", "at least " + answer.lower);
    for (const auto& [lines, reason] : answer.obstacles) {
      heading += remark("warning", (lines.empty() ? "" : linesToString(lines) + ": ") + reason);
      if (!lines.empty())
        at(lines[0]).isGuilty = true;
    }
    for (const std::string& warning : answer.warnings)
      heading += remark("warning", "warning: " + warning);
    for (const std::string& assumption : answer.assumptions)
      heading += remark("assumes", "assumes: " + assumption);
    if (!answer.uncounted.empty())
      heading += remark("assumes", "leaves out the cost of: " + joined(answer.uncounted, ", "));
    at(answer.line).heading += heading + "\n";
    for (const c::Landmark& landmark : answer.landmarks) {
      if (const std::string& callee = landmark.callee; positions_.contains(callee)) {
        appendNew(at(landmark.line).margin,
                  linkTo(callee) + " " + htmlEscaped(classTextOf(functions_[positions_.at(callee)])));
      } else if (callee.empty() && answer.deepestPath.empty()) {
        const std::string text =
            answer.iterations.contains(landmark.line) ? answer.iterations.at(landmark.line) : "unknown";
        appendNew(at(landmark.line).margin, "<span class=loop>" + linked(text, answer) + "</span>");
      }
    }
  }

  const std::vector<FunctionAnswer>& functions_;
  std::vector<std::optional<c::Landmark>> dominant_;
  std::map<std::string, std::size_t> files_;
  std::map<std::string, std::size_t> positions_;
  std::map<std::pair<std::string, std::size_t>, Notes> notes_;
};

} // namespace

std::string projectReport(const ProjectAnswer& table, const std::vector<Source>& sources) {
  const Page own(table, sources);
  const std::vector<Cause> causes = causesIn(table);
  std::string body =
      causes.empty() ? "" : section("What keeps the most functions from a closed bound", own.causes(causes));
  body += section(any(table.functions, &FunctionAnswer::isEntryPoint) ? "Entry points, and then the other functions"
                                                                      : "Functions, the most expensive first",
                  own.table(table.byCost()));
  if (!table.warnings.empty())
    body += section("Warnings",
                    joined(mapped(table.warnings, [](const std::string& each) { return element("p", each); }), ""));
  if (all(table.functions, [](const FunctionAnswer& each) { return each.deepestPath.empty(); }))
    body += element("p", "Beside a loop stands how often its body starts in one call of its function.");
  for (const Source& source : sources)
    if (own.lists(source))
      body += section(source.name(), own.listing(source));
  return page("Costs of " + (sources.size() == 1 ? sources[0].name() : std::to_string(sources.size()) + " files"),
              body);
}

} // namespace phasebound::cli
