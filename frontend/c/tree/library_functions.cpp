#include "frontend/c/tree/library_functions.hpp"

#include "core/support/containers.hpp"

#include <set>

namespace phasebound::frontend::c {
namespace {

using namespace core;
using NameSet = std::set<std::string>;

NameSet nameSetOf(std::string_view list) {
  const auto names = split(list, ' ');
  return {names.begin(), names.end()};
}

bool mayAllocate(const std::string& name) {
  static const NameSet names = nameSetOf("malloc calloc realloc free aligned_alloc memalign strdup strndup qsort fopen "
                                         "strtod strtof strtold atof strtok rand srand setlocale strerror strcoll");
  return names.contains(name) || usesStream(name) || name.ends_with("printf") || name.ends_with("scanf");
}

} // namespace

bool isCheckingVersion(const std::string& symbol) {
  return symbol.starts_with("__") && symbol.ends_with("_chk");
}

std::string plainName(std::string symbol) {
  for (const std::string_view prefix : {"__builtin_", "__isoc99_", "__isoc23_"})
    if (symbol.starts_with(prefix))
      symbol.erase(0, prefix.size());
  return isCheckingVersion(symbol) ? symbol.substr(2, symbol.size() - std::string_view("___chk").size()) : symbol;
}

std::string spelledName(const std::string& symbol, const Syntax& call) {
  const Syntax& callee = call.children.at(0).bare();
  const bool isOfLibrary = call.has(Mark::isOfSystem) || call.has(Mark::isLibrary);
  if (!isOfLibrary || !callee.is(Construct::functionName))
    return symbol;
  return isCheckingVersion(callee.name) || callee.name.starts_with("__isoc") ? plainName(callee.name) : callee.name;
}

bool neverCallsBack(const std::string& symbol, bool isKnownToClang) {
  static const NameSet calling = nameSetOf("exit fork vfork pthread_create qsort bsearch raise");
  static const NameSet quiet = nameSetOf(
      "puts putchar putc fputc fputs getchar getc fgetc fgets ungetc fclose fflush feof ferror clearerr fseek "
      "ftell rewind perror remove rename atoi atol atoll atof rand srand getenv time clock strnlen strtok_r "
      "__errno_location __errno __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc strerror localeconv "
      "setlocale strcoll");
  if (isKnownToClang)
    return !calling.contains(symbol);
  return quiet.contains(symbol) || symbol.starts_with("__isoc") ||
         (isCheckingVersion(symbol) && symbol.ends_with("printf_chk"));
}

bool neverCallsBack(const std::string& symbol, const Syntax& call) {
  // C does not reserve these names.
  static const NameSet posix = nameSetOf("read write open close lseek lseek64 open64 fstat stat unlink fcntl fileno "
                                         "getrandom getpid isatty usleep sleep nanosleep gettimeofday clock_gettime");
  return neverCallsBack(symbol, call.has(Mark::isLibrary)) || (call.has(Mark::isOfSystem) && posix.contains(symbol));
}

bool neverAllocates(const std::string& symbol) {
  static const std::vector<std::string> names = core::split(
      "memset bzero explicit_bzero memcpy memmove mempcpy memcmp bcmp memchr memrchr strlen strnlen strcmp strncmp "
      "strcpy stpcpy strcat strncat strncpy strchr strrchr strstr strpbrk strspn strcspn alloca bsearch atoi atol "
      "atoll "
      "strtol strtoll strtoul strtoull",
      ' ');
  return core::contains(names, plainName(symbol));
}

bool usesStream(const std::string& symbol) {
  static const NameSet names =
      nameSetOf("printf vprintf fprintf vfprintf scanf vscanf fscanf vfscanf wscanf vwscanf fwscanf vfwscanf wprintf "
                "vwprintf fwprintf vfwprintf puts putchar putc fputc fputs fwrite getchar getc fgetc fgets fread "
                "ungetc fclose fflush fseek ftell rewind perror");
  return names.contains(plainName(symbol));
}

bool customisesStreams(const std::string& symbol) {
  static const NameSet names = nameSetOf("fopencookie funopen funopen2 fropen fwopen fdevopen register_printf_function "
                                         "register_printf_specifier register_printf_type");
  return names.contains(symbol);
}

bool maySetErrno(const std::string& symbol) {
  static const NameSet pure = nameSetOf(
      "memset memcpy memmove mempcpy memcmp memchr memrchr bzero explicit_bzero bcmp strlen strnlen strcmp strncmp "
      "strcasecmp strncasecmp strcpy stpcpy strncpy strcat strncat strchr strrchr index rindex strstr strpbrk strspn "
      "strcspn bsearch abs labs llabs alloca va_start va_end va_copy tolower toupper __errno_location __errno");
  const std::string name = plainName(symbol);
  return !pure.contains(name) && !name.starts_with("__ctype_") && !name.starts_with("is") &&
         !any(std::array{"clz", "ctz", "popcount", "bswap", "ffs", "parity"},
              [&](const char* start) { return name.starts_with(start); });
}

bool isLibraryVariable(const std::string& symbol) {
  static const NameSet names = nameSetOf("errno h_errno signgam timezone daylight optind opterr optopt");
  return names.contains(symbol);
}

std::vector<std::string> replaceableCalleesOf(const std::string& symbol, const Syntax& call) {
  static const auto allocator =
      split("malloc calloc realloc free memalign aligned_alloc posix_memalign _malloc_r _calloc_r _realloc_r _free_r "
            "_memalign_r __wrap_malloc __wrap_calloc __wrap_realloc __wrap_free __wrap__malloc_r __wrap__free_r sbrk "
            "_sbrk _sbrk_r __malloc_lock __malloc_unlock __retarget_lock_acquire_recursive "
            "__retarget_lock_release_recursive",
            ' ');
  // A compiler also turns one function of output into another.
  static const auto streams = split("_write _read _close _lseek _fstat _isatty _write_r _read_r _close_r _lseek_r "
                                    "_fstat_r _isatty_r putchar puts fputc fputs fwrite",
                                    ' ');
  static const auto system = split("_open _open_r _link _unlink _unlink_r _rename_r _gettimeofday _gettimeofday_r "
                                   "_times _times_r",
                                   ' ');
  const std::string name = plainName(symbol);
  std::vector<std::string> symbols{"__wrap_" + name};
  if (!neverCallsBack(symbol, call) && !mayAllocate(name)) {
    // Of the rest of the library nothing is known.
    if (call.has(Mark::isOfSystem)) {
      append(symbols, allocator);
      append(symbols, streams);
      append(symbols, system);
    }
    return symbols;
  }
  if (call.has(Mark::isOfEmbeddedLibrary))
    append(symbols, std::array{"_" + name, "_" + name + "_r"});
  if (name != symbol)
    symbols.push_back(name);
  if (maySetErrno(name))
    append(symbols, std::array{"__errno", "__errno_location"});
  if (mayAllocate(name))
    append(symbols, allocator);
  if (usesStream(name) || name == "fopen")
    append(symbols, streams);
  if (usesStream(name) && call.has(Mark::isOfEmbeddedLibrary))
    append(symbols, std::array{"write", "read", "close", "lseek"});
  if (contains(std::array{"fopen", "remove", "rename", "time", "clock"}, name))
    append(symbols, system);
  return symbols;
}

} // namespace phasebound::frontend::c
