#include "cli/run.hpp"
#include "cli/running/pool.hpp"
#include "cli/running/watchdog.hpp"
#include "core/support/process.hpp"

#include <gmp.h>

#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <iostream>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

namespace {

extern "C" void stop(int signal) {
  phasebound::core::killChildren();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// A library that opens a file would otherwise get the number of a closed standard stream. Each is opened the wrong way
/// around, so that using it still fails.
void occupyClosedStreams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(stream, F_GETFD) < 0)
      (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

/// Terms may nest a few thousand deep.
void widenStack() {
  constexpr rlim_t wanted = rlim_t{100} << 20U;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < wanted) {
    limit.rlim_cur = std::min(wanted, limit.rlim_max);
    setrlimit(RLIMIT_STACK, &limit);
  }
}

} // namespace

#ifndef PHASEBOUND_SANITIZED
constinit static phasebound::cli::Pool pool;

/// GMP cannot recover from a failed allocation, and by default it aborts.
static void* orExit(void* memory) {
  if (memory != nullptr)
    return memory;
  phasebound::core::killChildren();
  (void)phasebound::core::writeAll(STDERR_FILENO, "phasebound: error: out of memory\n");
  std::_Exit(3);
}

// There may be no memory left for an exception.
[[gnu::noinline]] void* operator new(std::size_t size) {
  return orExit(pool.allocate(size));
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  pool.release(memory);
}

[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  pool.release(memory);
}

static void setAllocatorOfGmp() {
  mp_set_memory_functions(
      [](std::size_t size) { return orExit(pool.allocate(size)); },
      [](void* old, std::size_t used, std::size_t size) { return orExit(pool.resize(old, used, size)); },
      [](void* old, std::size_t) { pool.release(old); });
}
#else
static void setAllocatorOfGmp() {}
#endif

int main(int count, char** arguments) {
  occupyClosedStreams();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    if (std::signal(signal, stop) == SIG_IGN) // as under nohup
      std::signal(signal, SIG_IGN);
  // Then a closed pipe or a file at its limit is an error of `write`, which gets a message.
  for (const int signal : {SIGPIPE, SIGXFSZ})
    std::signal(signal, SIG_IGN);
  setAllocatorOfGmp();
  widenStack();
  phasebound::cli::Watchdog::allow();
  mallopt(M_TRIM_THRESHOLD, 1 << 28); // Memory that is handed back would soon be asked for again.
  return phasebound::cli::run({arguments + 1, arguments + count}, std::cout, std::cerr, isatty(STDERR_FILENO) != 0);
}
