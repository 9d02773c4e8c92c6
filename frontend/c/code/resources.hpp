// What is known of the stack and of allocators, for the costs that count bytes.
#pragma once

#include "frontend/c/code/expression.hpp"
#include "frontend/c/code/value.hpp"

#include <map>
#include <set>

namespace phasebound::frontend::c {

/// A function that hands out blocks of the heap, takes them back, or both.
struct Allocator {
  Names parameters;
  /// What it requests. The names are those of `parameters`, also inside `length(..)`.
  std::optional<Expression> bytes;
  /// The same, where the lesser of two counts.
  std::optional<Expression> mostBytes;
  /// The position of the argument that it frees. With `bytes`, it does so only if it succeeds.
  std::optional<std::size_t> freed;
  /// As an assumption, if the user has named it.
  std::string statement;
};

/// What a call of one function adds to the stack, without its callees, its arrays of variable length and `alloca`.
struct Frame {
  enum class Origin : std::uint8_t {
    reported,
    /// The compiler has made no function of it, so its variables lie in the frames of its callers.
    inlined,
    stated,
  };

  Bytes bytes = 0;
  Origin origin = Origin::reported;
  /// Of one that is inlined, the greatest frame that it may lie in, with its red zone. Nothing if no function calls it.
  std::optional<Bytes> host;
  /// The functions that its machine code calls and its source does not, such as `__aeabi_uldivmod`.
  Names helpers;
  /// What it may use beyond `bytes` while it calls nothing.
  Bytes redZone = 0;
};

struct Frames {
  /// A function that is missing has no known frame.
  std::map<std::string, Frame> byFunction;

  Names assumptions;
  /// By the position of a compiled file, why its functions have no frames.
  std::map<std::size_t, std::string> gaps;

  /// Null if it is not known.
  [[nodiscard]] const Frame* of(const std::string& function) const {
    const auto found = byFunction.find(function);
    return found == byFunction.end() ? nullptr : &found->second;
  }
};

/// The name of any function of another file that is called through a pointer.
inline const std::string behindPointer = "*";

} // namespace phasebound::frontend::c
