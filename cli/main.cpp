#include "phasebound/cli/run.hpp"
#include "phasebound/core/support/process.hpp"

#include <algorithm>
#include <csignal>
#include <iostream>
#include <sys/resource.h>

namespace {

extern "C" void stop(int signal) {
  phasebound::core::killChildren();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Long chains of calls in an input become deep recursion here.
void widenStack() {
  constexpr rlim_t wanted = rlim_t{100} << 20U;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < wanted) {
    limit.rlim_cur = std::min(wanted, limit.rlim_max);
    setrlimit(RLIMIT_STACK, &limit);
  }
}

} // namespace

int main(int count, char** arguments) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    std::signal(signal, stop);
  widenStack();
  return phasebound::cli::run({arguments + 1, arguments + count}, std::cout, std::cerr);
}
