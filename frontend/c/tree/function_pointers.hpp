// Where each call through a pointer may lead. Addresses of functions are followed, in no order, through variables and
// through the members of records, where one member of one type of record is one place (a field-based analysis). What is
// converted, or reached through a further pointer, goes into one pool.
//
// A pointer that other files can set is a hook. It leads to the functions that the program itself puts there, or to one
// of another file, which is assumed to reach and call back only what the call hands it. That does not
// include the record that the hook lies in, unless it is an argument.
#pragma once

#include "frontend/c/tree/syntax.hpp"

#include <map>
#include <set>

namespace phasebound::frontend::c {

class Unit;

inline constexpr const char* hookAssumption =
    "a pointer to a function that other files can set leads to a function that these files put there, or to one of "
    "another file that reaches and calls back only what the call hands it, without the member that it lies in itself";
inline constexpr const char* memberAssumption =
    "a pointer to a function that is stored in a member is read through that member";

struct PointerCall {
  enum class Outside : std::uint8_t {
    never,
    hook,
    /// A function without a body that the program names, which may do all that such a function may.
    anything,
  };

  /// The functions with a body that it may call, and those that a hook may call back.
  std::set<std::string> targets;
  std::set<std::string> handed;
  Outside outside = Outside::never;
  bool restsOnMembers = false;
};

/// By Syntax::value, which numbers the calls through pointers. `unit` must know its functions, its global variables and
/// its callbacks.
[[nodiscard]] std::map<std::string, PointerCall> pointerCallsOf(const Unit& unit);

} // namespace phasebound::frontend::c
