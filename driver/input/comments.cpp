#include "driver/input/comments.hpp"

namespace phasebound::driver {
namespace {

constexpr std::string_view statementMark = "phasebound:";

struct Comments {
  /// The text with blanks in the place of its comments.
  std::string code;
  /// The offset of each, and what it has after the mark.
  std::vector<std::pair<std::size_t, std::string>> statements;
};

Comments commentsIn(const std::string& text) {
  Comments result{text};
  for (std::size_t at = 0; (at = text.find_first_of("\"'/", at)) < text.size();) {
    if (const char quote = text[at]; quote != '/') {
      for (++at; at < text.size() && text[at] != quote && text[at] != '\n';)
        at += text[at] == '\\' ? 2U : 1U;
      ++at;
      continue;
    }
    const bool isBlock = text.compare(at, 2, "/*") == 0;
    if (!isBlock && text.compare(at, 2, "//") != 0) {
      ++at;
      continue;
    }
    const std::size_t end = std::min(text.find(isBlock ? "*/" : "\n", at + 2), text.size());
    for (std::size_t line = at + 2; line < end; line = std::min(text.find('\n', line), end) + 1) {
      const std::size_t start = std::min(text.find_first_not_of(" \t*/!", line), end);
      if (text.compare(start, statementMark.size(), statementMark) == 0)
        result.statements.emplace_back(at,
                                       text.substr(start + statementMark.size(), std::min(text.find('\n', start), end) -
                                                                                     start - statementMark.size()));
    }
    for (const std::size_t last = std::min(end + (isBlock ? 2 : 0), text.size()); at < last; ++at)
      result.code[at] = text[at] == '\n' ? '\n' : ' ';
  }
  return result;
}

/// The first and the last line of the head of what the comment at `offset` is about.
std::pair<std::size_t, std::size_t> subjectOf(const Source& source, const std::string& code, std::size_t offset) {
  const std::size_t start = code.find_first_not_of(" \t\n", code.rfind('\n', offset) + 1);
  return {source.lineAt(std::min(start, code.size())),
          source.lineAt(std::min(code.find_first_of("({;", start), code.size()))};
}

/// False if nothing of its kind is there.
bool addStatement(const std::string& kind, const Value& limit, std::size_t file,
                  std::pair<std::size_t, std::size_t> lines, Project& project) {
  bool isUsed = false;
  for (const c::Syntax& top : project.unit->root().children) {
    if (!top.is(c::Construct::function) || top.file != file ||
        !(top.has(c::Mark::isOwn) || top.has(c::Mark::isIncluded)))
      continue;
    const bool hasBody = project.unit->function(top.name) != nullptr;
    if (kind == "iterations" && top.has(c::Mark::isDefinition) && top.line <= lines.first &&
        project.linesWithLoops(top.name).contains(lines.first)) {
      project.loopLimits.emplace_back(c::LoopKey{file, lines.first}, limit);
      return true;
    }
    if (kind == "iterations" || top.line < lines.first || top.line > lines.second || (kind != "cost" && !hasBody))
      continue;
    const auto parameters =
        filtered(top.children, [](const c::Syntax& child) { return child.is(c::Construct::parameter); });
    const std::string call = kind == "cost" && !hasBody
                                 ? top.name + "(" + joined(mapped(parameters, &c::Syntax::name), ", ") + ")"
                             : kind == "depth" ? "depth(" + top.name + ")"
                                               : top.name;
    (kind == "cost" ? project.functionCosts : project.callLimits).push_back({call + ": " + limit.text, limit.place});
    isUsed = true;
  }
  return isUsed;
}

} // namespace

void findStatements(Project& project) {
  for (std::size_t file = 0; file < project.sources.size(); ++file) {
    const Source& source = project.sources[file];
    if (source.text().find(statementMark) == std::string::npos)
      continue;
    const Comments comments = commentsIn(source.text());
    for (const auto& [offset, text] : comments.statements) {
      const std::size_t relation = text.find("<=");
      const std::string kind = split(text.substr(0, relation), '\n')[0];
      const std::string place = source.name() + ":" + std::to_string(source.lineAt(offset)) + ": ";
      if (relation == std::string::npos || !contains(Names{"iterations", "calls", "depth", "cost"}, kind))
        project.buildWarnings.push_back(place + "this statement is not used, since it is none of 'iterations <= ..', "
                                                "'calls <= ..', 'depth <= ..' and 'cost <= ..'");
      else if (!addStatement(kind, {split(text.substr(relation + 2), '\n')[0], source.placeAt(offset)}, file,
                             subjectOf(source, comments.code, offset), project))
        project.buildWarnings.push_back(place + "this statement is not used, since no " +
                                        (kind == "iterations" ? "loop" : "function") +
                                        " begins on its line or the next");
    }
  }
}

} // namespace phasebound::driver
