#include "frontend/c/reading/reader.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "core/support/machine.hpp"

#include <cmath>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <sys/stat.h>
#include <unistd.h>

extern "C" const char phaseboundReaderBegin[];
extern "C" const char phaseboundReaderEnd[];
/// Where the build and the installation put a copy, separated by line feeds.
extern "C" const char phaseboundReaderPaths[];

namespace phasebound::frontend::c {
namespace {

using namespace core;

constexpr std::size_t largestTree = std::size_t{1} << 30U;

std::string_view readerBytes() {
  return {phaseboundReaderBegin, phaseboundReaderEnd};
}

Descriptor imageInMemory() {
  Descriptor image = unnamedFile("");
  return image.number() >= 0 && writeAll(image.number(), readerBytes()) ? std::move(image) : Descriptor(-1);
}

/// A copy of another build would speak another format.
Descriptor imageAt(const std::string& path) {
  auto image = Descriptor::opened(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes(readerBytes().size() + 1, '\0');
  bytes.resize(static_cast<std::size_t>(std::max<ssize_t>(pread(image.number(), bytes.data(), bytes.size(), 0), 0)));
  return bytes == readerBytes() ? std::move(image) : Descriptor(-1);
}

/// A file that is open for writing cannot be run, so it is opened again before its name is removed.
Descriptor imageWrittenIn(const std::string& folder) {
  std::string path = folder + "/.phasebound-XXXXXX";
  const auto draft = Descriptor::opened(mkostemp(path.data(), O_CLOEXEC));
  if (draft.number() < 0)
    return Descriptor(-1);
  const bool isWritten = writeAll(draft.number(), readerBytes()) && fchmod(draft.number(), S_IRUSR | S_IXUSR) == 0;
  Descriptor image = isWritten ? imageAt(path) : Descriptor(-1);
  unlink(path.c_str());
  return image;
}

/// A hardened system runs no program from memory, and none from its temporary directory.
std::vector<std::function<Descriptor()>> waysToGetAnImage() {
  std::error_code ignored;
  const std::filesystem::path own = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  Words paths{own / "phasebound_reader", own / "../libexec/phasebound/phasebound_reader"};
  append(paths, split(phaseboundReaderPaths, '\n'));
  std::vector<std::function<Descriptor()>> ways{imageInMemory};
  for (const std::string& path : paths)
    ways.emplace_back([path] { return imageAt(path); });
  for (const std::string& folder : scratchFolders())
    ways.emplace_back([folder] { return imageWrittenIn(folder); });
  return ways;
}

bool mentions(const std::string& text, std::initializer_list<const char*> parts) {
  return any(parts, [&](const char* part) { return text.find(part) != std::string::npos; });
}

[[noreturn]] void readerFailed(const ProcessResult& result) {
  const std::string first = split(result.errors, '\n')[0];
  const std::string cause = !first.empty() ? first : result.exitStatus ? "it gave no answer" : strsignal(result.signal);
  if (mentions(cause, {"Error 24", "Too many open files"}))
    throw Fault("Clang could not be loaded: " + errorText(EMFILE));
  if (mentions(cause, {"No such file or directory"}) && mentions(cause, {"shared libraries"}))
    throw Fault("Clang failed: " + cause + ". On Debian: apt install libclang-cpp19 libclang-common-19-dev");
  if (mentions(cause, {"failed to map", "annot allocate", "out of memory", "bad_alloc", "cannot map"}))
    throw Fault("Clang ran out of memory" + (memoryLimitText().empty() ? "" : ": " + memoryLimitText()));
  throw Fault("Clang failed: " + cause + (memoryLimitText().empty() ? "" : "; " + memoryLimitText()));
}

std::string outputOf(Process& process, const std::string& file) {
  auto result = process.wait(Deadline::secondsLeft().value_or(HUGE_VAL));
  if (!result)
    throw Timeout();
  if (result->output.size() >= largestTree)
    throw InputError("the syntax tree of this file is larger than 1 GB", {file, 1, 1});
  if (result->exitStatus != 0)
    readerFailed(*result);
  return std::move(result->output);
}

/// A reader whose large trees do not outlast the deadline.
struct TimelyReader : WireReader {
  void text(std::string& result) {
    spend(10);
    WireReader::text(result);
  }
};

} // namespace

std::unique_ptr<Process> Reader::started(const char* job, Process::Options options) {
  options.mostOutput = largestTree;
  const auto startFrom = [&](const Descriptor& image) {
    options.program = &image;
    return std::make_unique<Process>(Words{"phasebound_reader", job}, options);
  };
  if (image_)
    return startFrom(*image_);
  std::string cause = "there is no place to run it from";
  for (const auto& way : waysToGetAnImage()) {
    errno = 0;
    Descriptor image = way();
    if (image.number() < 0 && errno == EMFILE)
      throw Fault("cannot start the reader of C: " + errorText(EMFILE));
    try {
      if (auto process = image.number() < 0 ? nullptr : startFrom(image)) {
        image_.emplace(std::move(image));
        return process;
      }
    } catch (const Fault& fault) {
      cause = fault.what();
      if (mentions(cause, {"(ulimit"}))
        throw;
    }
  }
  throw Fault("cannot start the reader of C from memory, from an installed copy or from a temporary file: " + cause +
              ". Install phasebound, or set TMPDIR to a folder from which programs may run");
}

std::unique_ptr<Process> Reader::start(const ParseRequest& request, const std::string& folder) {
  return started("parse", {.input = toBytes(request), .folder = folder});
}

Reading Reader::finish(Process& process, const std::string& file) {
  auto reading = fromBytes<Reading, TimelyReader>(outputOf(process, file));
  if (reading.error.ends_with(std::strerror(EMFILE)))
    throw Fault("Clang cannot open a header: " + errorText(EMFILE));
  return reading;
}

ObjectFiles Reader::machineCode(const Words& objects) {
  return fromBytes<ObjectFiles>(outputOf(*started("objects", {.input = toBytes(objects)}), ""));
}

Database Reader::database(const std::string& text) {
  return fromBytes<Database>(outputOf(*started("database", {.input = text}), ""));
}

} // namespace phasebound::frontend::c
