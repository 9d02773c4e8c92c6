#include "frontend/c/reading/flags.hpp"

#include "core/support/containers.hpp"

#include <filesystem>

namespace phasebound::frontend::c {
namespace {

using namespace core;

bool isOneOf(const std::string& word, std::string_view list) {
  return contains(split(list, ' '), word);
}

bool beginsAsOneOf(const std::string& word, std::string_view list) {
  return any(split(list, ' '), [&](const std::string& start) { return word.starts_with(start); });
}

bool loadsCode(const std::string& word) {
  return beginsAsOneOf(word, "-specs --specs -B --prefix -wrapper -fplugin -fpass-plugin -iplugindir -load -plugin "
                             "-add-plugin --config -mllvm -mdynconfig -fcompare-debug=");
}

/// A value may be a path, or further options. So it must be a plain word, and of the options -f only some may have one.
bool isSafeToAskWith(const std::string& word) {
  const std::string name = word.substr(0, word.find('='));
  if (!all(word, [](unsigned char c) { return std::isalnum(c) != 0 || contains(std::string_view("-+=_.,:"), c); }))
    return false;
  if (word.starts_with("-f") && name != word)
    return isOneOf(name, "-fexec-charset -fwide-exec-charset -finput-charset -fpack-struct -fsanitize -fno-sanitize "
                         "-fcf-protection -fexcess-precision -ffp-contract -ffp-model -fopenmp -fopenmp-version "
                         "-fgnuc-version -fms-compatibility-version -fabi-version -fpermitted-flt-eval-methods");
  if (word.starts_with("-f"))
    return !beginsAsOneOf(word, "-fdump -fopt-info -fprofile -fcallgraph -fstack-usage -ftime -fsave -ftest-coverage "
                                "-fcompare-debug -fmodule -fdiagnostics -fpch -fno-pch -fpreprocessed -flto -fproc "
                                "-fdirectives-only -fsyntax-only -fself-test -fanalyzer -foffload -fworking-directory");
  return beginsAsOneOf(word, "-m -O -std= --std= --target=") ||
         isOneOf(word, "-ansi --ansi -pthread -posix -nostdinc -nostdlibinc -nobuiltininc -undef -trigraphs -EB -EL");
}

/// The compiler is asked in another folder. A name that is not in this one is left for it to find.
Words withAbsolutePath(Words words, const std::filesystem::path& folder) {
  std::string& last = words.back();
  const std::size_t start = words.size() > 1 ? 0 : last.starts_with("-B") ? 2 : last.find('=') + 1;
  if (std::error_code ignored; std::filesystem::exists(folder / last.substr(start), ignored))
    last = last.substr(0, start) + (folder / last.substr(start)).string();
  return words;
}

/// GCC has a second spelling of its options, as `--short-enums` for `-fshort-enums` and `--optimize=2` for `-O2`.
Words inShortSpelling(const Flag& flag) {
  const std::string& word = flag.words[0];
  if (flag.words.size() > 1 || !word.starts_with("--") || loadsCode(word))
    return flag.words;
  if (flag.name != word)
    return beginsAsOneOf(flag.name, "-f -O -m") ? Words{flag.name + flag.value} : flag.words;
  if (beginsAsOneOf(word, "--machine- --machine="))
    return {"-m" + word.substr(std::string_view("--machine-").size())};
  return beginsAsOneOf(
             word,
             "--short- --no-short- --signed- --unsigned- --no-signed- --no-unsigned- --pack- --wrapv --openmp "
             "--freestanding --ms- --plan9- --no-strict- --no-builtin --pic --PIC --pie --PIE --fast-math --gnu89-")
             ? Words{"-f" + word.substr(2)}
             : flag.words;
}

/// A folder of headers that begins with `=` or `$SYSROOT` lies below the sysroot.
std::string belowSysroot(const std::string& folder, const DatabaseEntry& entry) {
  const std::size_t length = folder.starts_with('=')          ? 1
                             : folder.starts_with("$SYSROOT") ? std::string_view("$SYSROOT").size()
                                                              : 0;
  std::string result = folder;
  for (const char* option : {"--sysroot=", "-isysroot"})
    for (const Flag& flag : entry.flags)
      if (length > 0 && flag.name == option)
        result = flag.value + folder.substr(length);
  return result;
}

void addEnvironment(const DatabaseEntry& entry, SortedFlags& result) {
  for (const std::string& setting : entry.environment) {
    const std::string name = setting.substr(0, setting.find('='));
    if (isOneOf(name, "GCC_EXEC_PREFIX COMPILER_PATH CCC_OVERRIDE_OPTIONS XTENSA_GNU_CONFIG"))
      result.loadingEnvironment.push_back(setting);
    else if (name == "CPATH" || name == "C_INCLUDE_PATH")
      for (const std::string& folder : split(setting.substr(name.size() + 1), ':'))
        append(result.preprocessor, Words{name == "CPATH" ? "-I" : "-isystem", folder.empty() ? "." : folder});
  }
}

} // namespace

SortedFlags sorted(const DatabaseEntry& entry) {
  SortedFlags result;
  for (const Flag& flag : entry.flags) {
    const std::string& name = flag.name;
    const std::string& value = flag.value;
    const Words words = inShortSpelling(flag);
    const std::string path = (std::filesystem::path(entry.folder) / value).string();
    if (loadsCode(words[0]))
      result.loading.push_back(withAbsolutePath(words, entry.folder));
    else if (name == "-include") // Clang's driver would take a precompiled header that lies beside it.
      append(result.preprocessor, Words{"-Xclang", name, "-Xclang", value});
    else if (name == "-I-") // The folders before it are only for names in quotes.
      std::ranges::replace(result.preprocessor, std::string("-I"), std::string("-iquote"));
    else if (isOneOf(name, "-I -iquote -isystem -idirafter"))
      append(result.preprocessor, Words{name, belowSysroot(value, entry)});
    else if (isOneOf(name, "-D -U -imacros -iprefix -iwithprefix -iwithprefixbefore "
                           "-iwithsysroot"))
      append(result.preprocessor, Words{name, value});
    else if (name == "-fmacro-prefix-map=" || name == "-ffile-prefix-map=")
      result.preprocessor.push_back("-fmacro-prefix-map=" + value);
    else if (name == "--sysroot=" || name == "-isysroot" || name == "--gcc-toolchain=")
      result.dialect.push_back(name + path);
    else if ((name == "-target" || name == "--target=") && isSafeToAskWith("--target=" + value))
      result.dialect.push_back("--target=" + value);
    else if (name == "-std=" && isSafeToAskWith(name + value))
      result.dialect.push_back(name + value);
    else if (words.size() == 1 && isSafeToAskWith(words[0]))
      result.dialect.push_back(words[0]);
  }
  addEnvironment(entry, result);
  return result;
}

bool changesMeaning(const std::string& flag) {
  const std::string name = flag.substr(flag.starts_with("-fno-") ? 5 : 2);
  return beginsAsOneOf(flag, "-m -O -fpack-struct -fno-builtin -trigraphs") ||
         (flag.starts_with("-f") && isOneOf(name, "wrapv strict-overflow strict-aliasing freestanding hosted builtin "
                                                  "ms-extensions blocks asm dollars-in-identifiers"));
}

} // namespace phasebound::frontend::c
