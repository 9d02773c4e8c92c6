// Tables of results, as people keep them: with titles, notes and totals around the answers.
#pragma once

#include "driver/compare/sheet.hpp"

namespace phasebound::driver {

/// What stands between the items of a list in one cell.
inline constexpr std::string_view betweenItems = " | ";

[[nodiscard]] Sheet readTable(const Source& source);

} // namespace phasebound::driver
