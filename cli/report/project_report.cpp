#include "cli/report/project_report.hpp"

#include "cli/output/table.hpp"
#include "cli/report/page.hpp"

#include <sstream>

namespace phasebound::cli {
namespace {

class Page {
public:
  explicit Page(const std::vector<FunctionAnswer>& functions) : functions_(functions) {
    for (std::size_t i = 0; i < functions.size(); ++i)
      positions_[functions[i].function] = i;
    for (const FunctionAnswer& answer : functions)
      addNotes(answer);
  }

  [[nodiscard]] std::string table(const std::vector<std::size_t>& order) const {
    std::string html = "<input id=filter type=search placeholder=Filter aria-label=\"Filter the functions\">\n<div "
                       "class=scroll><table id=functions>\n"
                       "<thead><tr><th>function<th>place<th>class<th>bound</thead>\n<tbody>\n";
    for (const std::size_t i : order) {
      const FunctionAnswer& answer = functions_[i];
      html += "<tr><td>" + linkTo(answer.function) + "<td>" + htmlEscaped(answer.file) + ":" +
              std::to_string(answer.line) + "<td>" + htmlEscaped(classTextOf(answer)) + "<td>" +
              htmlEscaped(boundTextOf(answer)) + "\n";
    }
    return html + "</tbody></table></div>\n<script>\ndocument.getElementById('filter').addEventListener('input', "
                  "(event) => {\n"
                  "  for (const row of document.querySelectorAll('#functions tbody tr'))\n"
                  "    row.hidden = "
                  "!row.textContent.toLowerCase().includes(event.target.value.toLowerCase());\n});\n</script>\n";
  }

  [[nodiscard]] std::string listing(const Source& source) const {
    std::string html = "<div class=scroll><table class=source>\n";
    std::istringstream lines(source.text());
    std::size_t number = 0;
    for (std::string line; std::getline(lines, line);) {
      const auto found = notes_.find({source.name(), ++number});
      const Notes notes = found == notes_.end() ? Notes() : found->second;
      html += notes.heading + "<tr" + (notes.isGuilty ? " class=guilty" : "") + "><td class=margin>" +
              joined(notes.margin, "<br>") + "<td class=number>" + std::to_string(number) + "<td><code>" +
              codeOf(line) + "</code>\n";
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

  [[nodiscard]] std::string linkTo(const std::string& function) const {
    return "<a href=#f" + std::to_string(positions_.at(function)) + ">" + htmlEscaped(function) + "</a>";
  }

  static std::string remark(const std::string& kind, const std::string& text) {
    return "<div class=\"remark " + kind + "\">" + htmlEscaped(text) + "</div>";
  }

  void addNotes(const FunctionAnswer& answer) {
    const auto at = [&](std::size_t line) -> Notes& { return notes_[{answer.file, line}]; };
    std::string heading = "<tr class=function id=f" + std::to_string(positions_.at(answer.function)) +
                          "><td class=margin>" + htmlEscaped(classTextOf(answer)) + "<td><td><b>" +
                          htmlEscaped(answer.function) + "</b> " + htmlEscaped(boundTextOf(answer));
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
      } else if (callee.empty()) {
        const std::string text =
            answer.iterations.contains(landmark.line) ? answer.iterations.at(landmark.line) : "unknown";
        appendNew(at(landmark.line).margin, "<span class=loop>" + htmlEscaped(text) + "</span>");
      }
    }
  }

  const std::vector<FunctionAnswer>& functions_;
  std::map<std::string, std::size_t> positions_;
  std::map<std::pair<std::string, std::size_t>, Notes> notes_;
};

} // namespace

std::string projectReport(const ProjectAnswer& table, const std::vector<Source>& sources) {
  const Page own(table.functions);
  std::string body = section("Functions, the most expensive first", own.table(table.byCost()));
  if (!table.warnings.empty())
    body += section("Warnings",
                    joined(mapped(table.warnings, [](const std::string& each) { return element("p", each); }), ""));
  body += element("p", "Beside a loop stands how often its body starts in one call of its function.");
  for (const Source& source : sources)
    if (any(table.functions, [&](const FunctionAnswer& answer) { return answer.file == source.name(); }))
      body += section(source.name(), own.listing(source));
  return page("Costs of " + (sources.size() == 1 ? sources[0].name() : std::to_string(sources.size()) + " files"),
              body);
}

} // namespace phasebound::cli
