// The cells of a table in TSV or CSV.
#pragma once

#include "frontend/text/source.hpp"

#include <vector>

namespace phasebound::driver {

struct Cell {
  std::string text;
  std::size_t offset = 0;
};

/// It ends with a cell that is not empty.
using Line = std::vector<Cell>;

struct Cells {
  /// The tab, the semicolon or the comma: whichever divides the most lines.
  char separator = '\t';
  /// Without the empty ones, and without the empty columns at the left.
  std::vector<Line> lines;
};

[[nodiscard]] Cells cellsOf(const frontend::Source& source);

} // namespace phasebound::driver
