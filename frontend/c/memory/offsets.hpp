// Sets of offsets in one object, and the names that C has for places in it.
#pragma once

#include "frontend/c/code/value.hpp"

namespace phasebound::frontend::c {

[[nodiscard]] Offsets operator+(const Offsets& a, const Offsets& b);
[[nodiscard]] Offsets hullOf(const Offsets& a, const Offsets& b);
/// All that any number of strides lead to from `start`, in an object of `size`, which is 0 if it is not known.
[[nodiscard]] Offsets strided(const Offsets& start, Bytes stride, Bytes size);
/// Whether accesses of these sizes may share a byte. One of the size 0 goes on without end.
[[nodiscard]] bool overlap(const Offsets& a, Bytes aSize, const Offsets& b, Bytes bSize);

/// How C gets to a place from the start of its object: `[0].size`, or `.at[2]`. After a cast it is `[0]?`, which names
/// a place again only once a member follows.
using Path = std::optional<std::string>;

/// `path` and then `further`, whose first index, if it has one, moves the last of `path`.
[[nodiscard]] Path extended(const Path& path, const std::string& further);
/// One for both, with `[*]` where their indices differ. Nothing if they differ otherwise.
[[nodiscard]] Path eitherOf(const Path& a, const Path& b);

} // namespace phasebound::frontend::c
