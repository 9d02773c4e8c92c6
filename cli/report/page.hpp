// One HTML file that needs no network. The style sheet and the scripts beside this file are built into the program.
#pragma once

#include <string>

namespace phasebound::cli {

extern const char* const styleSheet;
extern const char* const batchScript;
extern const char* const projectScript;

/// `body` is HTML, and `title` is text.
[[nodiscard]] std::string page(const std::string& title, const std::string& body);
[[nodiscard]] std::string section(const std::string& title, const std::string& body);
/// `text` between the tags, as text.
[[nodiscard]] std::string element(const std::string& tag, const std::string& text);

} // namespace phasebound::cli
