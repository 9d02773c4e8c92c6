#include "frontend/c/reading/questions.hpp"

#include "core/support/containers.hpp"
#include "core/support/process.hpp"

#include <filesystem>

namespace phasebound::frontend::c {
namespace {

using namespace core;

constexpr std::size_t largestAnswer = std::size_t{1} << 24U;
constexpr int measureBits = 7;
const std::string testMark = "phasebound_has";

/// It runs outside the project, and says what it has to say in English.
ProcessResult asked(const Words& command, const Words& flags, const std::string& text) {
  Words words{"/usr/bin/env", "LC_ALL=C"};
  append(words, command);
  append(words, flags);
  append(words, Words{"-w", "-x", "c", "-"});
  return run(words, {.input = text, .mostOutput = largestAnswer, .folder = "/"});
}

void readMacros(const std::string& output, Dialect& dialect) {
  constexpr std::string_view directive = "#define ";
  for (const std::string& line : split(output, '\n')) {
    if (!line.starts_with(directive))
      continue;
    const std::string name =
        line.substr(directive.size(), line.find_first_of(" (", directive.size()) - directive.size());
    if (name.starts_with(testMark))
      dialect.tests.push_back(name.substr(testMark.size()));
    else if (!contains(featureTests, name))
      dialect.macros += line + "\n";
  }
  dialect.isGcc = dialect.macros.find("#define __clang__ ") == std::string::npos;
}

/// From what it prints under -v.
void readTargetAndFolders(const std::string& errors, Description& description) {
  constexpr std::string_view label = "Target: ";
  bool isInList = false;
  for (const std::string& line : split(errors, '\n')) {
    if (line.starts_with(label))
      description.target = line.substr(label.size());
    else if (line == "#include <...> search starts here:" || line == "End of search list.")
      isInList = line[0] == '#';
    else if (std::error_code ignored; isInList && line.starts_with('/'))
      description.dialect.folders.push_back(std::filesystem::weakly_canonical(line, ignored));
  }
}

/// Each bit that is set makes an array of negative size, whose name the compiler then prints. So it needs no
/// assembler, and no output has to be understood. One is added to each value, which tells 0 from no answer.
void measureAll(const Words& command, Dialect& dialect) {
  const Words& expressions = measuredExpressions();
  const auto arrayFor = [](std::size_t i, int bit) {
    return "phasebound_" + std::to_string(i) + "_bit_" + std::to_string(bit);
  };
  std::string text;
  for (std::size_t i = 0; i < expressions.size(); ++i) {
    const std::string value = "phasebound_value_" + std::to_string(i);
    text += "enum { " + value + " = (" + expressions[i] + ") + 1 };\n";
    for (int bit = 0; bit < measureBits; ++bit)
      text += "char " + arrayFor(i, bit) + "[" + value + " >> " + std::to_string(bit) + " & 1 ? -1 : 1];\n";
  }
  const std::string errors =
      asked(command, dialect.isGcc ? Words{"-fsyntax-only"} : Words{"-fsyntax-only", "-ferror-limit=0"}, text).errors;
  for (std::size_t i = 0; i < expressions.size(); ++i) {
    int value = 0;
    for (int bit = 0; bit < measureBits; ++bit)
      value |= errors.find("'" + arrayFor(i, bit) + "'") == std::string::npos ? 0 : 1 << bit;
    if (value > 0 && value < (1 << measureBits) - 1)
      dialect.measures[expressions[i]] = value - 1;
  }
}

} // namespace

const Words& measuredExpressions() {
  static const Words expressions = [] {
    using namespace measure;
    Words all{sizeType,         differenceType,   wideCharacterType, charIsSigned,      enumSize,
              literalSize,      longDoubleDigits, doubleDigits,      greatestAlignment, bitFieldsSize,
              bitFieldIsSigned, character16Type,  character32Type};
    for (const std::string& type : scalars)
      append(all, Words{bytesOf(type), alignmentOf(type), bytesOf("struct { char c; " + type + " x; }")});
    for (const char* members :
         {"char c;", "char c; int b : 1;", "char c; int : 3;", "char c; int : 0; char d;",
          "short a : 4 * sizeof(short) + 1; long b : 9; char c;", "char c; long long b : 4 * sizeof(long long) + 1;"})
      all.push_back(bytesOf(std::string("struct { ") + members + " }"));
    append(all, Words{bytesOf("void (*)(void)"), bytesOf("__builtin_va_list"), bytesOf("\"\u00E9\""), "'a' == 97",
                      "(unsigned char)256 == 0"});
    return all;
  }();
  return expressions;
}

std::pair<std::optional<Description>, std::string> describe(const Words& command) {
  std::string text;
  for (const std::string& test : featureTests)
    text += "#ifdef " + test + "\n#define " + testMark + test + "\n#endif\n";
  const ProcessResult result = asked(command, {"-E", "-dM", "-v"}, text);
  Description description;
  readMacros(result.output, description.dialect);
  readTargetAndFolders(result.errors, description);
  if (result.exitStatus != 0 || description.target.empty() || description.dialect.macros.empty())
    return {std::nullopt, result.errors};
  measureAll(command, description.dialect);
  if (!description.dialect.measures.contains(measure::bytesOf("int")))
    return {std::nullopt, ""};
  return {std::move(description), ""};
}

void askTests(const Words& command, const std::set<std::string>& tests, Dialect& dialect) {
  const Words open = filtered(Words(tests.begin(), tests.end()),
                              [&](const std::string& test) { return dialect.answers.emplace(test, "0").second; });
  // The operand comes from the project, and the compiler gets it only if it is a name or a plain string.
  const auto isPlain = [](const std::string& test) {
    return all(test,
               [](unsigned char c) { return std::isalnum(c) != 0 || contains(std::string_view("_:\"=+-()"), c); }) &&
           std::ranges::count(test, '(') == 1;
  };
  std::string text;
  for (std::size_t i = 0; i < open.size(); ++i)
    text += isPlain(open[i]) ? "phasebound_answer " + std::to_string(i) + " " + open[i] + "\n" : "";
  for (const std::string& line : split(text.empty() ? "" : asked(command, {"-E", "-P"}, text).output, '\n'))
    if (const Words words = split(line, ' '); words.size() == 3 && words[0] == "phasebound_answer")
      dialect.answers[open.at(std::stoul(words[1]))] = words[2];
}

} // namespace phasebound::frontend::c
