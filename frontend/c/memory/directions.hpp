// Which links of a structure count. One that is linked both ways has cycles, so to assume that it has none along all
// its links would be to say nothing of any real input.
#pragma once

#include "frontend/c/memory/regions.hpp"

namespace phasebound::frontend::c {

/// The links of one input that the code reads, by their offsets.
struct SeenLinks {
  std::map<Bytes, Footprint> links;
  /// Those that a loop or a recursion goes along.
  std::set<Bytes> walked;
  /// Those that a recursion goes along outside of any loop.
  std::set<Bytes> descended;
};

/// Of two links that the program sets to undo each other, one is dropped, and links that one recursion descends along
/// are all kept. Names such as `prev` decide only where the code shows neither, or without a `unit`.
[[nodiscard]] std::map<Bytes, Footprint> linksOfOneDirection(SeenLinks seen, const Unit* unit);

[[nodiscard]] std::string nameOf(const Footprint& link);

} // namespace phasebound::frontend::c
