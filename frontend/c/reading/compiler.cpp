#include "frontend/c/reading/compiler.hpp"

#include "core/support/containers.hpp"
#include "frontend/c/reading/questions.hpp"

namespace phasebound::frontend::c {
namespace {

using namespace core;

/// Empty if it is not defined.
std::string macroIn(const Dialect& dialect, const std::string& name) {
  const std::string start = "#define " + name + " ";
  const std::size_t at = dialect.macros.find(start);
  return at == std::string::npos ? "" : split(dialect.macros.substr(at + start.size()), '\n')[0];
}

std::string standardOf(const Dialect& dialect) {
  const long version = std::atol(macroIn(dialect, "__STDC_VERSION__").c_str());
  // The drafts of C23 have the version 202000. Its keywords came with GCC 13 and Clang 16.
  const bool hasKeywordsOf23 =
      std::atoi(macroIn(dialect, dialect.isGcc ? "__GNUC__" : "__clang_major__").c_str()) >= (dialect.isGcc ? 13 : 16);
  return std::string(macroIn(dialect, "__STRICT_ANSI__").empty() ? "-std=gnu" : "-std=c") +
         (version < 199901                       ? "89"
          : version < 201112                     ? "99"
          : version < 202000 || !hasKeywordsOf23 ? "17"
                                                 : "23");
}

/// `arm-none-eabi-gcc` compiles for `arm-none-eabi`. Empty for this machine.
std::string targetByName(const std::string& compiler, const Words& flags) {
  for (auto flag = flags.rbegin(); flag != flags.rend(); ++flag)
    if (flag->starts_with("--target="))
      return flag->substr(flag->find('=') + 1);
  const std::string name = std::filesystem::path(compiler).filename();
  // Other makers' compilers, each with a target whose `int` and `long` are as wide as theirs.
  for (const auto& [names, target] :
       {std::pair("sdcc icc430 icc8051 iccstm8 cl430 xc8 xc16 c51", "msp430"), std::pair("iccavr", "avr"),
        std::pair("iccarm armcc armcl armclang tiarmclang", "arm-none-eabi"), std::pair("xc32", "mipsel-none-elf")})
    if (any(split(names, ' '), [&](const std::string& each) { return name.starts_with(each); }))
      return target;
  for (const char* ending : {"-gcc", "-clang", "-cc"})
    if (const std::size_t end = name.rfind(ending);
        end != std::string::npos && (name.find('-') < end || name.starts_with("avr") || name.starts_with("msp430")))
      return name.substr(0, end);
  return "";
}

/// The version in a name such as `gcc-12`, as a flag of Clang.
std::optional<std::string> versionFlagOf(const std::string& compiler) {
  const std::string last = split(compiler, '-').back();
  const bool isVersion = !last.empty() && last.find_first_not_of("0123456789.") == std::string::npos;
  return isVersion ? std::optional("-fgnuc-version=" + last) : std::nullopt;
}

/// The measures of `dialect` for which Clang has other `values`, in words.
std::string differencesOf(const Dialect& dialect, const std::map<std::string, std::string>& values) {
  constexpr std::size_t mostNamed = 4;
  const std::map<std::string, std::string> names{{measure::sizeType, "the type of size_t"},
                                                 {measure::differenceType, "the type of ptrdiff_t"},
                                                 {measure::wideCharacterType, "the type of wchar_t"},
                                                 {measure::bitFieldIsSigned, "the sign of bit-fields"}};
  Words parts;
  for (const auto& [expression, value] : dialect.measures)
    if (const auto own = values.find(expression); own == values.end() || own->second != std::to_string(value))
      parts.push_back(names.contains(expression) ? names.at(expression) : expression + " is " + std::to_string(value));
  const std::size_t count = parts.size();
  parts.resize(std::min(count, mostNamed));
  return joined(parts, ", ") + (count > mostNamed ? " and " + std::to_string(count - mostNamed) + " more" : "");
}

bool isRejected(const std::string& flag, const std::string& errors) {
  return any(split(errors, '\n'), [&](const std::string& line) {
    const std::size_t start = line.find("error: ");
    return start != std::string::npos && line.find(flag + "'", start) < line.find("did you mean");
  });
}

} // namespace

Compiler::Compiler(std::string name, const Trust::Verdict& verdict, const SortedFlags& flags, Reader& reader)
    : name_(std::move(name)) {
  const bool isAsked = !verdict.path.empty() && ask(verdict, flags);
  if (!isAsked)
    assume(flags);
  const auto [target, values] = tryOut(reader);
  if (!isAsked) {
    const auto bytes = [&, &values = values](const char* type) {
      return values.contains(measure::bytesOf(type)) ? values.at(measure::bytesOf(type)) : "?";
    };
    assumptions_.push_back("the compiler '" + name_ + "' has the macros, sizes and headers of Clang for the target " +
                           target + ", where int has " + bytes("int") + " bytes and a pointer " + bytes("void *"));
    warnings_.push_back("the compiler '" + name_ + "' " +
                        (verdict.path.empty() ? verdict.reason : "does not answer as GCC and Clang do") +
                        ", so the target " + target + " is assumed");
  }
  if (const std::string differences = differencesOf(request_.dialect.value_or(Dialect()), values); !differences.empty())
    assumptions_.push_back("nothing depends on where Clang cannot match the compiler '" + name_ + "': " + differences);
  if (any(flags.dialect, [](const std::string& flag) { return flag == "-fopenmp" || flag.starts_with("-fopenmp="); }))
    assumptions_.emplace_back("the directives of OpenMP change nothing: one thread runs the code as it is written");
}

void Compiler::leaveOut(const std::string& flag, const std::string& reason) {
  assumptions_.push_back(flag + " changes no macro, size or header of the compiler '" + name_ + "'");
  warnings_.push_back("the compiler '" + name_ + "' was asked without " + flag + ", which " + reason);
}

bool Compiler::ask(const Trust::Verdict& verdict, const SortedFlags& flags) {
  Words start = verdict.isAllowed ? flags.loadingEnvironment : Words();
  start.push_back(verdict.path);
  for (const Words& words : verdict.isAllowed ? flags.loading : std::vector<Words>())
    append(start, words);
  Words kept = flags.dialect;
  std::optional<Description> description;
  // A database may come from another version of the compiler.
  for (bool hasDropped = true; !description && hasDropped;) {
    command_ = start;
    append(command_, kept);
    std::string errors;
    std::tie(description, errors) = describe(command_);
    hasDropped = std::erase_if(kept, [&](const std::string& flag) { return isRejected(flag, errors); }) > 0;
  }
  if (!description)
    return false;
  for (const std::string& flag : flags.dialect)
    if (!contains(kept, flag))
      leaveOut(flag, "it does not take");
  Words withheld = flags.loadingEnvironment;
  append(withheld, mapped(flags.loading, [](const Words& words) { return joined(words, " "); }));
  for (const std::string& flag : verdict.isAllowed ? Words() : withheld)
    leaveOut(flag, "could run other code. --allow-compiler " + verdict.path + " passes it on");
  request_ = {.flags = {"-nostdinc", standardOf(description->dialect)},
              .target = description->target,
              .optionalFlags = filtered(kept, changesMeaning),
              .dialect = std::move(description->dialect)};
  // Both make a member of a record that is named without a declarator.
  if (contains(kept, "-fplan9-extensions"))
    request_.optionalFlags.emplace_back("-fms-extensions");
  return true;
}

void Compiler::assume(const SortedFlags& flags) {
  request_ = {.target = targetByName(name_, flags.dialect)};
  Words& optional = request_.optionalFlags;
  if (familyOf(name_) == CompilerFamily::gcc) {
    request_.flags = {"-U__clang__", "-U__clang_major__", "-U__clang_minor__", "-U__clang_patchlevel__", "-U__llvm__"};
    if (request_.target.starts_with("arm") && request_.target.ends_with("none-eabi"))
      optional.emplace_back("-fshort-enums");
    if (request_.target.starts_with("xtensa"))
      append(request_.flags, Words{"-U__riscv", "-D__XTENSA__", "-D__xtensa__"});
    if (const auto version = versionFlagOf(name_))
      optional.push_back(*version);
  }
  for (const std::string& flag : flags.dialect) {
    if (flag == "-fopenmp" || flag.starts_with("-fopenmp="))
      request_.flags.emplace_back("-D_OPENMP=201511");
    else if (!flag.starts_with("--target="))
      optional.push_back(flag);
  }
}

std::pair<std::string, std::map<std::string, std::string>> Compiler::tryOut(Reader& reader) {
  const Words expressions = request_.dialect
                                ? mapped(request_.dialect->measures, [](const auto& each) { return each.first; })
                                : Words{measure::bytesOf("int"), measure::bytesOf("void *")};
  ParseRequest trial = request_;
  trial.name = "measures.c";
  append(trial.flags, Words{"-fsyntax-only", "-Wno-everything", "-x", "c", "-"});
  for (std::size_t i = 0; i < expressions.size(); ++i)
    trial.text += "int value" + std::to_string(i) + " = " + expressions[i] + ";\n";
  const Reading reading = Reader::finish(*reader.start(trial, ""), trial.name);
  request_.optionalFlags = reading.takenFlags;
  std::map<std::string, std::string> values;
  for (const Syntax& variable : reading.root.children)
    if (variable.name.starts_with("value") && variable.line > 0 && !variable.children.empty())
      values[expressions.at(variable.line - 1)] = variable.children[0].facts.constant;
  return {reading.target, std::move(values)};
}

Words Compiler::flagsForAnotherClang() const {
  Words flags = request_.optionalFlags;
  if (!request_.target.empty())
    flags.push_back("--target=" + request_.target);
  return flags;
}

void Compiler::answer(const std::set<std::string>& tests) {
  if (request_.dialect)
    askTests(command_, tests, *request_.dialect);
}

} // namespace phasebound::frontend::c
