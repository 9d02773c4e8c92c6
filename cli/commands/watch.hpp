// `analyze --watch`: the answer, and then what changes in it each time that a file is saved.
#pragma once

#include "cli/running/outcome.hpp"

#include <functional>

namespace phasebound::cli {

/// It ends only by a signal, or by an exception. `reread` gives the settings as the configuration has them now.
[[noreturn]] void watch(const Settings& settings, const std::function<Settings()>& reread,
                        const std::function<void(const std::string&)>& print, const Log& log);

} // namespace phasebound::cli
