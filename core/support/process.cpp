#include "core/support/process.hpp"

#include "core/support/budget.hpp"
#include "core/support/containers.hpp"
#include "core/support/diagnostic.hpp"
#include "core/support/machine.hpp"

#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

namespace phasebound::core {
namespace {

constexpr std::size_t standardStreams = 3;
constexpr std::size_t mostChildren = 1024;
std::array<std::atomic<pid_t>, mostChildren> children{};

void replaceChild(pid_t from, pid_t to) {
  if (auto* const slot = std::ranges::find_if(children, [&](pid_t pid) { return pid == from; }); slot != children.end())
    *slot = to;
}

[[noreturn]] void fail(const std::string& action, int error = errno) {
  throw Fault("cannot " + action + ": " + errorText(error));
}

template <class Resource>
void limit(Resource resource, std::optional<std::size_t> most) {
  if (!most)
    return;
  const rlimit value{*most, *most};
  setrlimit(resource, &value);
}

std::string contentsOf(const Descriptor& file) {
  std::string text(static_cast<std::size_t>(std::max<off_t>(lseek(file.number(), 0, SEEK_END), 0)), '\0');
  if (pread(file.number(), text.data(), text.size(), 0) < 0)
    fail("read a child's output");
  return text;
}

Descriptor streamFile() {
  std::vector<std::string> folders{""};
  append(folders, scratchFolders());
  for (const std::string& folder : folders) {
    if (Descriptor file = unnamedFile(folder); file.number() >= 0)
      return file;
    if (isShortage(errno))
      break;
  }
  fail("make a file for a child's output");
}

Descriptor handleOn(pid_t child) {
  return Descriptor::opened(static_cast<int>(syscall(SYS_pidfd_open, child, 0)));
}

} // namespace

void Process::openStreams() {
  for (std::size_t i = 0; i < standardStreams; ++i)
    streams_.push_back(streamFile());
}

Process::Process(const std::function<std::string()>& job) {
  openStreams();
  pid_ = fork();
  if (pid_ == 0) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::ranges::fill(children, 0);
    for (const int signal : {SIGSEGV, SIGABRT, SIGFPE, SIGBUS})
      std::signal(signal, SIG_DFL);
    try {
      _exit(writeAll(streams_[1].number(), job()) ? 0 : 1);
    } catch (const std::exception& error) {
      _exit(writeAll(streams_[2].number(), error.what()) ? 1 : 2);
    }
  }
  if (pid_ < 0)
    fail("start a process");
  setpgid(pid_, pid_);
  replaceChild(0, pid_);
  streams_.push_back(handleOn(pid_));
}

Process::Process(const std::vector<std::string>& command, const Options& options) {
  openStreams();
  if (pwrite(streams_[0].number(), options.input.data(), options.input.size(), 0) != std::ssize(options.input))
    fail("write a child's input");
  std::vector<std::string> words = command;
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words)
    arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const bool isPath = options.program != nullptr || command[0].find('/') != std::string::npos;
  const auto found = isPath ? command[0] : findProgram(command[0]);
  if (!found)
    fail("run '" + command[0] + "'", ENOENT);
  const std::string path = options.folder.empty() ? *found : std::filesystem::absolute(*found).string();

  std::array<int, 2> ends{}; // carries errno if exec fails, and closes if it succeeds
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    fail("make a pipe");
  const auto report = Descriptor::opened(ends[0]);
  std::optional<Descriptor> reporter(Descriptor::opened(ends[1]));
  if (report.number() < 0 || reporter->number() < 0)
    fail("make a pipe");
  pid_ = fork();
  if (pid_ == 0) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGPIPE, SIG_DFL);
    std::signal(SIGXFSZ, SIG_DFL);
    limit(RLIMIT_AS, options.mostMemory);
    limit(RLIMIT_FSIZE, options.mostOutput);
    for (std::size_t i = 0; i < standardStreams; ++i)
      dup2(streams_[i].number(), static_cast<int>(i));
    if (options.folder.empty() || chdir(options.folder.c_str()) == 0)
      options.program == nullptr ? execv(path.c_str(), arguments.data())
                                 : fexecve(options.program->number(), arguments.data(), environ);
    const int error = errno;
    _exit(write(reporter->number(), &error, sizeof error) < 0 ? 2 : 1);
  }
  int error = errno;
  reporter.reset();
  if (pid_ < 0)
    fail("start a process", error);
  replaceChild(0, pid_);
  if (read(report.number(), &error, sizeof error) > 0) {
    end();
    fail("run '" + command[0] + "'", error);
  }
  streams_.push_back(handleOn(pid_));
}

Process::~Process() {
  end();
}

void Process::end() {
  if (pid_ <= 0)
    return;
  kill(-pid_, SIGKILL);
  replaceChild(pid_, 0);
  while (waitpid(pid_, &status_, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
}

void Process::waitForAny(const std::vector<const Process*>& processes, double seconds) {
  auto handles = mapped(processes, [](const Process* p) { return pollfd{p->streams_.back().number(), POLLIN, 0}; });
  // A kernel without process handles is asked again every few milliseconds.
  const bool haveHandles = std::ranges::all_of(handles, [](const pollfd& handle) { return handle.fd >= 0; });
  poll(handles.data(), handles.size(), static_cast<int>(std::min(std::ceil(seconds * 1000), haveHandles ? 1e6 : 2)));
}

std::optional<ProcessResult> Process::wait(double seconds) {
  const auto start = std::chrono::steady_clock::now();
  while (pid_ > 0) {
    siginfo_t info{};
    if (waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0)
      break;
    const double left = seconds - std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (left <= 0)
      return std::nullopt;
    waitForAny({this}, left);
  }
  end();
  return ProcessResult{.exitStatus = WIFEXITED(status_) ? std::optional(WEXITSTATUS(status_)) : std::nullopt,
                       .signal = WIFSIGNALED(status_) ? WTERMSIG(status_) : 0,
                       .output = contentsOf(streams_[1]),
                       .errors = contentsOf(streams_[2])};
}

ProcessResult run(const std::vector<std::string>& command, const Process::Options& options) {
  auto result = Process(command, options).wait(Deadline::secondsLeft().value_or(HUGE_VAL));
  if (!result)
    throw Timeout();
  return std::move(*result);
}

bool isInstalled(const std::string& program) {
  return findProgram(program).has_value();
}

void killChildren() {
  for (const auto& child : children)
    if (const pid_t pid = child; pid > 0)
      kill(-pid, SIGKILL);
}

} // namespace phasebound::core
