// Stored answers of `analyze` for C, read back as far as a comparison needs them.
#pragma once

#include "driver/answers/table.hpp"

namespace phasebound::driver {

struct StoredTable {
  ProjectAnswer table;
  /// Whether it is the answer for one function, and was no table.
  bool isSingle = false;
};

/// Nothing unless the file is one answer of `analyze`, for a function of C or for several.
[[nodiscard]] std::optional<StoredTable> storedTableAt(const std::string& path);

} // namespace phasebound::driver
